using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace Basepoint.Tests.Tables;

/// <summary>Writes small workbooks from lines of comma-separated cells.</summary>
/// <remarks>"25%" is 0.25 shown as a percentage, "@46000" a date, "=F→V" a formula with its saved value, and "#…" an error.</remarks>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params (string Name, string Csv)[] sheets)
    {
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var part = new StreamWriter(archive.CreateEntry(path).Open());
                part.Write(xml);
            }

            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Office}'><sheets>{string.Concat(sheets.Select((sheet, at) => $"<sheet name='{sheet.Name}' sheetId='{at + 1}' r:id='r{at}'/>"))}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{string.Concat(sheets.Select((_, at) => $"<Relationship Id='r{at}' Type='{Office}/worksheet' Target='worksheets/sheet{at + 1}.xml'/>"))}<Relationship Id='s' Type='{Office}/styles' Target='styles.xml'/></Relationships>");
            Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs count='3'><xf numFmtId='0'/><xf numFmtId='9' applyNumberFormat='1'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>");
            foreach ((int at, (_, string csv)) in sheets.Index())
            {
                Add($"xl/worksheets/sheet{at + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(csv.Split('\n').Select(Row))}</sheetData></worksheet>");
            }
        }

        return file.ToArray();
    }

    private static string Row(string line, int at) =>
        $"<row r='{at + 1}'>{string.Concat(line.Split(',').Select((text, column) => text.Length == 0 ? "" : $"<c r='{(char)('A' + column)}{at + 1}'{Content(text)}</c>"))}</row>";

    private static string Content(string text) => text switch
    {
        ['=', .. var formula] => $"><f>{formula.Split('→')[0]}</f><v>{formula.Split('→').ElementAtOrDefault(1)}</v>",
        ['#', ..] => $" t='e'><v>{text}</v>",
        ['@', .. var day] => $" s='2'><v>{day}</v>",
        [.. var share, '%'] when double.TryParse(share, CultureInfo.InvariantCulture, out double percent) => FormattableString.Invariant($" s='1'><v>{percent / 100}</v>"),
        _ when double.TryParse(text, CultureInfo.InvariantCulture, out _) => $"><v>{text}</v>",
        _ => $" t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is>",
    };
}
