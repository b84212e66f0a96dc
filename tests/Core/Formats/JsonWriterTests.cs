using System.Text;
using System.Text.Json;
using Basepoint.Formats;

namespace Basepoint.Tests.Formats;

public class JsonWriterTests
{
    [Fact]
    public void Quote_RandomText_ReadsBackInDotNet()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 5000; trial++)
        {
            string text = new([.. Enumerable.Range(0, random.Next(8)).Select(_ => (char)(random.Next(3) switch { 0 => random.Next(0xA2), 1 => random.Next(0xD7F0, 0xE010), _ => random.Next(0x10000) }))]);
            byte[] utf8 = Encoding.UTF8.GetBytes(text);

            Assert.Equal(utf8, Utf8.Encode(text));
            Assert.Equal(Encoding.UTF8.GetString(utf8), Utf8.Decode(utf8, 0, utf8.Length));
            Assert.Equal(Encoding.UTF8.GetString(utf8), JsonSerializer.Deserialize<string>(JsonWriter.Quote(text)));
        }
    }

    [Fact]
    public void Write_SecondMessage_AllocatesNothing()
    {
        var writer = new JsonWriter(1);
        byte[] comma = [(byte)','];
        Write();

        long before = GC.GetAllocatedBytesForCurrentThread();
        Write();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal("""["é\"\u001b",1.5,30000000000,-9223372036854775808,2147483648,1.235e-9,0.001,0]""", Encoding.UTF8.GetString(writer.ToArray()));

        void Write()
        {
            writer.Clear();
            writer.Byte('[');
            writer.Text("é\"\u001b");
            writer.Number(comma, 1.5);
            writer.Number(comma, 3e10);
            writer.Integer(comma, long.MinValue);
            writer.Integer(comma, int.MaxValue + 1L);
            writer.Raw(comma);
            writer.Brief(1.23456e-9);
            writer.Raw(",");
            writer.Brief(0.00099999);
            writer.Raw(comma, 0, 1);
            writer.Brief(0);
            writer.Byte(']');
        }
    }
}
