using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using Basepoint.Network.Flow;
using Basepoint.Network.Matpower;
using Basepoint.Network.Model;

namespace Basepoint.Benchmarks.Network;

/// <summary>The power flow beside PYPOWER's, each from the parsed tables to outputs and branch flows at 1e-8 pu.</summary>
/// <remarks>Both are timed by the processor, since on a busy machine the slower one would also be interrupted more.</remarks>
internal sealed class FlowBenchmark : IBenchmark
{
    private const int Batches = 7;
    private const int FlowsInABatch = 300;

    private const string PeerScript = """
        import json, statistics, sys, time, numpy
        sys.path.insert(0, sys.argv[1])
        from pypower.ppoption import ppoption
        from pypower.runpf import runpf
        case = {name: numpy.array(rows, dtype=float) for name, rows in json.load(sys.stdin).items()}
        case.update(version="2", baseMVA=case["baseMVA"].item())
        options, times = ppoption(VERBOSE=0, OUT_ALL=0, PF_TOL=1e-8), []
        for _ in range(51):
            start = time.thread_time()
            result, converged = runpf(case, options)
            times.append(time.thread_time() - start)
        assert converged
        print(json.dumps([1000 * statistics.median(times), float(result["branch"][:, [13, 15]].sum())]))
        """;

    public Command Create()
    {
        var networks = new Option<string>("--networks") { Description = "A folder of MATPOWER files", Required = true };
        var pypower = new Option<string>("--pypower") { Description = "The folder that holds the pypower package", Required = true };
        var python = new Option<string>("--python") { Description = "A Python with numpy and scipy", DefaultValueFactory = _ => "python3" };
        var command = new Command("flows", "The AC power flow beside PYPOWER's. Exits with 1 if a loss differs by 1e-4 MW.") { networks, pypower, python };
        command.SetAction(parsed =>
        {
            Report.Header("Network", "Loss, MW", "PYPOWER's", "CPU ms", "PYPOWER's", "Times faster");
            bool agrees = true;
            foreach (string path in Directory.GetFiles(parsed.GetRequiredValue(networks), "*.m").OrderBy(path => new FileInfo(path).Length))
            {
                byte[] file = File.ReadAllBytes(path);
                (double ms, double lossMw) = Ours(MatpowerReader.Read(file, path));
                double[] peer = Peer(parsed.GetRequiredValue(python), parsed.GetRequiredValue(pypower), Statements.Read(new Scanner(file, path)));
                Report.Row($"`{Path.GetFileNameWithoutExtension(path)}`", $"{lossMw:F6}", $"{peer[1]:F6}", $"{ms:F3}", $"{peer[0]:F2}", $"{peer[0] / ms:F0}");
                agrees &= Math.Abs(lossMw - peer[1]) < 1e-4;
            }

            Report.Machine();
            return agrees ? 0 : 1;
        });
        return command;
    }

    private static (double Ms, double LossMw) Ours(PowerNetwork network)
    {
        double lossMw = 0;
        double[] timesMs = new double[Batches];
        for (int batch = 0; batch < Batches; batch++)
        {
            TimeSpan start = Environment.CpuUsage.TotalTime;
            for (int flow = 0; flow < FlowsInABatch; flow++)
            {
                lossMw = new PowerFlow(network).Solve().LossMw(network);
            }

            timesMs[batch] = (Environment.CpuUsage.TotalTime - start).TotalMilliseconds / FlowsInABatch;
        }

        return (Report.Percentile(timesMs, 0.5), lossMw);
    }

    /// <returns>Its median time in ms, and its loss.</returns>
    private static double[] Peer(string python, string folder, Dictionary<string, Field> fields)
    {
        using var process = Process.Start(new ProcessStartInfo(python, ["-B", "-c", PeerScript, folder]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;

        // JSON has no infinity, and a flow does not read the limits that may hold one.
        process.StandardInput.Write(JsonSerializer.Serialize(fields.Where(field => field.Key is "baseMVA" or "bus" or "gen" or "branch")
            .ToDictionary(field => field.Key, field => field.Value.Rows.Select(row => row.Cells.Select(cell => Math.Clamp(cell, -1e9, 1e9))))));
        process.StandardInput.Close();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? JsonSerializer.Deserialize<double[]>(output)! : throw new IOException($"PYPOWER gave no result. Does {folder} hold it, and has {python} numpy and scipy?");
    }
}
