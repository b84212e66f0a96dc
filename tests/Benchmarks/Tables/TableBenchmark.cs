using System.CommandLine;
using System.Diagnostics;
using System.Text;
using Basepoint.Formats;
using Basepoint.Tables.Units;
using Basepoint.Tests.Tables;

namespace Basepoint.Benchmarks.Tables;

/// <summary>How the time and memory to read a table grow with its units.</summary>
internal sealed class TableBenchmark : IBenchmark
{
    private const int Repeats = 21;

    public Command Create()
    {
        var command = new Command("tables", "Tables of 200 and 2,000 units, and one past the limit, beside the same fleets as case files.");
        command.SetAction(_ =>
        {
            Report.Header("File", "200 units, ms", "2,000 units, ms", "Times", "200 units, KB", "2,000 units, KB", "Times");
            Compare("CSV", Csv, file => Read(file));
            Compare("XLSX", count => Xlsx.Of(("Units", Text(count))), file => Read(file));
            Compare("Case file", count => CaseWriter.Write(Read(Csv(count)).Fleet, indented: true), file => CaseReader.Read(file));

            byte[] tooMany = Csv(200_000);
            double ms = Measure(() => Refuse(tooMany)).Ms;
            Console.WriteLine($"{Environment.NewLine}A CSV of 200,000 units is refused in {ms:F0} ms.");
            Report.Machine();
            return 0;
        });
        return command;
    }

    private static string Text(int count) => "Unit,Pmin (MW),Pmax (MW),c0,c1,c2,Ramp (MW/min),Zones,NOx c1\n"
        + string.Concat(Enumerable.Range(1, count).Select(unit => FormattableString.Invariant($"G{unit},20,{200 + (unit % 90)},100,{10 + (unit % 7)}.25,0.01,2.5,50-60,0.4\n")));

    private static byte[] Csv(int count) => Encoding.UTF8.GetBytes(Text(count));

    private static UnitTable Read(byte[] file) => UnitTable.Read(file, "units", new TableOptions(), File.ReadAllBytes);

    private static void Refuse(byte[] file)
    {
        try
        {
            throw new InvalidOperationException($"{Read(file).Fleet.UnitCount} units were accepted.");
        }
        catch (InvalidDataException)
        {
            // The refusal is what is timed.
        }
    }

    private static void Compare(string name, Func<int, byte[]> make, Action<byte[]> read)
    {
        (byte[] smallFile, byte[] largeFile) = (make(200), make(2000));
        var large = Measure(() => read(largeFile));
        var small = Measure(() => read(smallFile));
        Report.Row(name, $"{small.Ms:F1}", $"{large.Ms:F1}", $"{large.Ms / small.Ms:F1}", $"{small.Kb:F0}", $"{large.Kb:F0}", $"{large.Kb / small.Kb:F1}");
    }

    /// <summary>The mean processor time, which a busy machine disturbs less than the clock's, and the bytes allocated.</summary>
    private static (double Ms, double Kb) Measure(Action work)
    {
        work();
        TimeSpan before = Process.GetCurrentProcess().TotalProcessorTime;
        long bytesBefore = GC.GetAllocatedBytesForCurrentThread();
        for (int done = 0; done < Repeats; done++)
        {
            work();
        }

        return ((Process.GetCurrentProcess().TotalProcessorTime - before).TotalMilliseconds / Repeats, (GC.GetAllocatedBytesForCurrentThread() - bytesBefore) / 1024.0 / Repeats);
    }
}
