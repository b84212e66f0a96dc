using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Network.Model;
using Basepoint.Network.Opf;
using Basepoint.Network.Settings;
using Basepoint.Solving;

namespace Basepoint.Cli.Input;

/// <summary>The options that say what an optimal power flow is to solve, and how.</summary>
internal sealed class OpfOptions
{
    private readonly Option<string?> setting;
    private readonly Option<string?> units;
    private readonly SolvingOptions solving;
    private readonly Option[] all;

    public OpfOptions(CliCommand command)
    {
        int before = command.Definition.Options.Count;
        setting = command.Add(Options.Text("--setting", "FILE", $"Taps and capacitors to control, and other limits: a file, or one of {string.Join(", ", SettingFile.BundledNames)}"));
        units = command.Add(Options.Text("--units", "CASE", "A case whose units replace the generators' costs and MW limits, and give their emissions"));
        solving = new SolvingOptions(command, OpfSolver.Names, withDemand: false, isDispatch: false);
        all = [.. command.Definition.Options.Skip(before)];
    }

    /// <summary>The name of one that the user gave; null if none.</summary>
    public string? FirstGiven(Invocation run) => Array.Find(all, run.IsGiven)?.Name;

    public (OpfProblem Problem, SolverOptions Options) Read(Invocation run, PowerNetwork network)
    {
        string? path = run.Get(setting);
        Setting chosen = path is null ? new Setting(network) : SettingFile.Read(ReadSetting(path), path, network);
        CaseSource? source = run.Get(units) is { } named ? CaseSource.Open(named) : chosen.Units is { } own ? CaseSource.Open(own, Path.GetDirectoryName(path) ?? "") : null;
        if (source is not null)
        {
            source.Notes.ToList().ForEach(run.Note);
            CaseArgument.Admit(run, CaseUse.PowerFlow, source.Label, source.Fleet);
        }

        SolverOptions options = solving.ReadOptions(run);
        return (new OpfProblem(chosen, source is null ? null : new UnitAssignment(chosen.Network, source.Fleet, source.Label), options), options);
    }

    private static byte[] ReadSetting(string path) => Path.Exists(path)
        ? InputFile.Read(path)
        : SettingFile.Bundled(path) ?? throw new BadInputException($"{path}: there is no such file or bundled setting; the bundled ones are {string.Join(", ", SettingFile.BundledNames)}");
}
