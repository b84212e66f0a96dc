using System.Text;

namespace Basepoint.Tests.Formats;

/// <summary>The ways in which editors save one text.</summary>
public static class SavedAs
{
    public static TheoryData<string> Forms => ["utf-8", "utf-8 bom", "utf-16 bom", "utf-16", "utf-16BE bom", "utf-16BE", "windows-1252", "crlf", "cr"];

    public static byte[] Bytes(string form, string text)
    {
        if (form is "crlf" or "cr")
        {
            return Encoding.UTF8.GetBytes(text.ReplaceLineEndings(form == "cr" ? "\r" : "\r\n"));
        }

        string name = form.Split(' ')[0];
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        return [.. form == name ? [] : encoding.GetPreamble(), .. encoding.GetBytes(text)];
    }
}
