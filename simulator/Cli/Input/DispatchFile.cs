using System.Text;
using Basepoint.Cli.Frame;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Studies.Checking;
using Basepoint.Tables.Sheets;

namespace Basepoint.Cli.Input;

/// <summary>Someone's own dispatches, as an option gives them: a list, or a file.</summary>
internal static class DispatchFile
{
    private const int MostMegabytes = 1;

    public static double[][] Read(string option, string given, Fleet fleet)
    {
        bool isFile = Path.Exists(given) || (!given.Any(",;\t\n".Contains) && given.Any(letter => char.IsLetter(letter) && !"eEkKmMwW".Contains(letter)));
        string text = isFile ? ReadText(given) : given;
        try
        {
            return OutputsReader.Read(text, fleet.Ids);
        }
        catch (InvalidDataException fault)
        {
            throw new BadInputException(isFile ? $"{given}: {fault.Message}" : $"{option}: {fault.Message.Replace("line 1, ", "")}", fault);
        }
    }

    private static string ReadText(string path)
    {
        byte[] file = InputFile.Read(path, MostMegabytes);
        return !SheetFile.IsWorkbook(file) ? Encoding.UTF8.GetString(TextFile.ToUtf8(file))
            : SheetFile.Read(file, path) is var sheets && (sheets.Count == 1 ? sheets[0] : sheets.Named("outputs") ?? sheets.Named("dispatch")) is { } sheet ? sheet.ToTabbedText()
            : throw new BadInputException($"{path}: the outputs may be on any of the sheets {sheets.ListNames()}; name theirs Outputs");
    }
}
