using System.Text;

namespace Basepoint.Plant.Recording;

/// <summary>Users' text in a CSV file, such that a spreadsheet shows it and never runs it.</summary>
internal static class Csv
{
    /// <summary>A spreadsheet that splits at semicolons or tabs ignores the quotes, so those cannot stay. What starts as a formula gains an apostrophe.</summary>
    public static string Text(string text)
    {
        text = string.Concat(text.Select(letter => letter == ';' || char.IsControl(letter) ? '_' : letter));
        text = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return text.AsSpan().ContainsAny(",\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>The start of a file. Without the byte order mark, Excel misreads ids that are not ASCII.</summary>
    public static byte[] Encode(string lines) => Encoding.UTF8.GetBytes((Ascii.IsValid(lines) ? "" : "\uFEFF") + lines);
}
