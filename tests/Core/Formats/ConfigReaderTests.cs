using System.Text;
using Basepoint.Formats;

namespace Basepoint.Tests.Formats;

public class ConfigReaderTests
{
    [Theory]
    [MemberData(nameof(SavedAs.Forms), MemberType = typeof(SavedAs))]
    public void Next_FileAsEditorsSaveIt_GivesTheSameSettings(string form)
    {
        const string Text = "plant=Süd\n\n  # note = no\n\tbroker.password \u00A0=  \"a#b = €\" \nwifi.password =";

        Assert.Equal(["1 plant|Süd", "4 broker.password|\"a#b = €\"", "5 wifi.password|"], Read(SavedAs.Bytes(form, Text), out string? problem));
        Assert.Null(problem);
    }

    [Theory]
    [InlineData("a = 1\nbroker.password: secret", "2: expected key = value")]
    [InlineData("= secret", "1: expected key = value")]
    [InlineData("a = secret\r\nb = 2\r\na = secret", "3: \"a\" is already set on line 1")]
    [InlineData("; a = secret", "1: a comment starts with #")]
    [InlineData("// a = secret", "1: a comment starts with #")]
    [InlineData("[broker]", "1: the file has no sections; write full keys, such as broker.host = 10.0.0.5")]
    [InlineData("a = secret\0", "1: this line holds a control character; save the file as plain text")]
    public void Next_BadLine_NamesItWithoutItsValue(string text, string expected)
    {
        Read(Encoding.UTF8.GetBytes(text), out string? problem);

        Assert.Equal(expected, problem);
    }

    [Fact]
    public void Next_FilePastTheLimit_NamesIt()
    {
        Read(new byte[ConfigReader.MaxBytes + 1], out string? problem);

        Assert.Equal("1: the file is larger than the limit of 1 MB", problem);
    }

    [Fact]
    public void Next_RandomLines_AgreesWithDotNetsStrings()
    {
        var random = new Random(1);
        string[] parts = ["a", "b", "é", "à", "🔥", "=", " = ", "=", " ", "\t", "\u00A0", "#", "\"", "\nc=", "\r\nd =", "\r", "\n"];
        for (int trial = 0; trial < 20_000; trial++)
        {
            string text = string.Concat(random.GetItems(parts, random.Next(14)));

            List<string> settings = Read(Encoding.UTF8.GetBytes(text), out string? problem);

            Assert.Equal(Reference(text, out int badLine), settings);
            Assert.Equal(badLine == 0 ? null : $"{badLine}", problem?.Split(':')[0]);
        }
    }

    [Fact]
    public void Next_RandomBytes_GivesKeysOrAProblem()
    {
        var random = new Random(2);
        byte[] likely = [.. "a=\n\r #"u8, 0, 0xC2, 0xA0, 0xFF, 0xFE, 0xEF, 0xBB, 0xBF, 0xD8];
        for (int trial = 0; trial < 20_000; trial++)
        {
            var reader = new ConfigReader(random.GetItems(likely, random.Next(10)));
            while (reader.Next())
            {
                Assert.NotEmpty(reader.Key);
            }

            Assert.False(reader.Next());
        }
    }

    private static List<string> Read(byte[] file, out string? problem)
    {
        var reader = new ConfigReader(file);
        List<string> settings = [];
        while (reader.Next())
        {
            settings.Add($"{reader.Line} {reader.Key}|{reader.Value}");
        }

        problem = reader.Problem is null ? null : $"{reader.Line}: {reader.Problem}";
        return settings;
    }

    private static List<string> Reference(string text, out int badLine)
    {
        List<string> settings = [];
        HashSet<string> keys = [];
        using var lines = new StringReader(text);
        for (badLine = 1; lines.ReadLine()?.Trim() is { } line; badLine++)
        {
            if (line.Length == 0 || line[0] == '#')
            {
                continue;
            }

            if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var value] || !keys.Add(key))
            {
                return settings;
            }

            settings.Add($"{badLine} {key}|{value}");
        }

        badLine = 0;
        return settings;
    }
}
