using System.Text;
using Basepoint.Network.Matpower;
using Basepoint.Network.Model;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Network;

/// <summary>Made-up networks, small enough to work out by hand or to search exhaustively.</summary>
internal static class Grids
{
    /// <summary>A cheap generator, a lossless line, and a dear generator beside 100 MW of load.</summary>
    public const string Pair = """
        function mpc = pair
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
          1 3 0 0 0 0 1 1 0 110 1 1 1;
          2 2 100 0 0 0 1 1 0 110 1 1 1;
        ];
        mpc.gen = [
          1 0 0 90 -90 1 100 1 200 0;
          2 20 0 80 -80 1 100 1 150 0;
        ];
        mpc.branch = [
          1 2 0 0.2 0 0 0 0 0 0 1 -360 360;
        ];
        mpc.gencost = [
          2 0 0 3 0.1 10 0 0 0 0;
          2 0 0 3 0.1 20 0 0 0 0;
        ];
        """;

    /// <summary>Labels out of order, a shared bus, an idle generator, a tap with a shift, parallel and open branches, shunts and an isolated bus.</summary>
    public const string Mesh = """
        function mpc = mesh
        mpc.version = '2';
        mpc.baseMVA = 50;
        mpc.bus = [
          40 1 60 20 2 6 1 1 0 110 1 1.06 0.94;
          7 3 0 0 0 0 1 1 12 110 1 1.06 0.94;
          903 2 20 5 0 0 1 1 0 110 1 1.06 0.94;
          11 2 45 15 0 0 1 1 0 110 1 1.06 0.94;
          5 4 99 9 0 0 1 1 0 110 1 1.06 0.94;
          8 1 30 12 0 0 1 1 0 33 1 1.06 0.94;
        ];
        mpc.gen = [
          7 0 0 70 -40 1.04 100 1 160 10;
          903 30 0 30 -10 1.02 100 1 60 5;
          903 25 0 10 0 1.02 100 1 50 5;
          11 40 0 20 -20 1.05 100 0 40 0;
          5 10 0 20 -20 1 100 1 40 0;
          8 10 3 12 -5 1 100 1 30 0;
        ];
        mpc.branch = [
          7 40 0.02 0.08 0.03 70 0 0 0 0 1 -30 30;
          7 40 0.03 0.11 0.02 0 0 0 0 0 1 0 0;
          7 903 0.03 0.1 0.02 60 0 0 0 0 1 -360 360;
          903 11 0.02 0.07 0.02 80 0 0 0 0 1 -360 360;
          40 11 0.04 0.12 0.01 0 0 0 0 0 1 -360 360;
          11 8 0.002 0.09 0 0 0 0 0.98 2 1 -360 360;
          40 8 0.05 0.2 0 0 0 0 0 0 1 -360 360;
          7 8 0.05 0.2 0 0 0 0 0 0 0 -360 360;
          5 8 0.05 0.2 0 0 0 0 0 0 1 -360 360;
        ];
        mpc.gencost = [
          2 0 0 3 0.02 12 40;
          2 0 0 3 0.05 11 30;
          2 0 0 3 0.04 14 20;
          2 0 0 3 0 1 999;
          2 0 0 3 0 1 999;
          2 0 0 3 0.1 15 10;
        ];
        """;

    public static PowerNetwork Read(string text) => MatpowerReader.Read(Encoding.UTF8.GetBytes(text), "grid.m");

    /// <summary>Replaces text that must be there.</summary>
    public static string With(this string text, string old, string instead)
    {
        Assert.Contains(old, text, StringComparison.Ordinal);
        return text.Replace(old, instead, StringComparison.Ordinal);
    }

    /// <summary>Runs a command on the network. An argument in braces becomes a file of that text.</summary>
    public static CliRun Run(string command, string network, params string[] arguments)
    {
        using var folder = new ScratchFolder();
        return CliRun.InProcess([command, folder.Write("grid.m", network), .. arguments.Select((text, index) => text.StartsWith('{') ? folder.Write($"file{index}.json", text) : text)]);
    }

    public static double Number(this CliRun run, string name) => (double)run.Json[name]!;

    public static double[] Numbers(this CliRun run, string name) => [.. run.Json[name]!.AsArray().Select(value => (double)value!)];

    public static CliRun ExpectFeasible(this CliRun run)
    {
        Assert.Equal((0, "feasible"), (run.ExitCode, (string?)run.Json["status"]));
        Assert.InRange(run.Number("maxViolation"), 0, 1e-6);
        return run;
    }
}
