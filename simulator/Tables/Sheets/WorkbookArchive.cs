using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Basepoint.Tables.Sheets;

/// <summary>What ExcelDataReader does not tell about an XLSX: its unpacked size, and which empty cells are failed formulas.</summary>
internal static class WorkbookArchive
{
    public const string Uncomputed = "=(formula without a saved value)";

    private const int MaxUnpackedMegabytes = 64;

    public static void Check(byte[] file, string label)
    {
        using ZipArchive? archive = Open(file);
        if (archive?.GetEntry("content.xml") is not null)
        {
            throw new InvalidDataException($"{label}: this is an OpenDocument file; save it as XLSX or CSV");
        }

        if (archive?.Entries.Where(entry => !entry.FullName.Contains("/media/", StringComparison.Ordinal)).Sum(entry => (double)entry.Length) > MaxUnpackedMegabytes << 20)
        {
            throw new InvalidDataException($"{label}: unpacked, the workbook is larger than the limit of {MaxUnpackedMegabytes} MB; save the sheet alone, or as CSV");
        }
    }

    /// <summary>The text for each cell that holds an error such as #DIV/0!, or a formula that was never computed.</summary>
    public static Dictionary<(int Row, int Column), string> FindFailedFormulas(byte[] file, string sheetName)
    {
        var failures = new Dictionary<(int, int), string>();
        using ZipArchive? archive = Open(file);
        if (archive is null || FindSheet(archive, sheetName) is not { } part)
        {
            return failures;
        }

        using var xml = XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true });
        (int row, int column) = (0, -1);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                (row, column) = (xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1, -1);
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } name ? name.TakeWhile(char.IsAsciiLetter).Aggregate(0, (sum, letter) => (sum * 26) + (letter & 31)) - 1 : column + 1;
                if (ReadFailure(xml) is { } failure)
                {
                    failures[(row, column)] = failure;
                }
            }
        }

        return failures;
    }

    private static string? ReadFailure(XmlReader xml)
    {
        string? type = xml.GetAttribute("t");
        (bool hasFormula, string element, string value) = (false, "", "");
        for (int depth = xml.IsEmptyElement ? int.MaxValue : xml.Depth; xml.Depth >= depth && xml.Read() && xml.Depth > depth;)
        {
            element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
            hasFormula |= element == "f";
            value = xml.NodeType == XmlNodeType.Text && element is "v" or "t" ? xml.Value : value;
        }

        return type == "e" && value.Length > 0 ? value : hasFormula && value.Length == 0 && type != "str" ? Uncomputed : null;
    }

    private static ZipArchive? Open(byte[] file) => file is [0x50, 0x4B, ..] ? new ZipArchive(new MemoryStream(file, writable: false)) : null;

    private static ZipArchiveEntry? FindSheet(ZipArchive archive, string name)
    {
        XElement? sheet = Elements(archive, "xl/workbook.xml", "sheet").Find(element => (string?)element.Attribute("name") == name);
        string? id = sheet?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value;
        XElement? link = Elements(archive, "xl/_rels/workbook.xml.rels", "Relationship").Find(element => (string?)element.Attribute("Id") == id);
        return (string?)link?.Attribute("Target") is { } target ? FindPart(archive, target.StartsWith('/') ? target[1..] : "xl/" + target) : null;
    }

    private static ZipArchiveEntry? FindPart(ZipArchive archive, string path) =>
        archive.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));

    private static List<XElement> Elements(ZipArchive archive, string path, string name)
    {
        using Stream? part = FindPart(archive, path)?.Open();
        return part is null ? [] : [.. XDocument.Load(part).Descendants().Where(element => element.Name.LocalName == name)];
    }
}
