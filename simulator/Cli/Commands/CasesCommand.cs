using System.CommandLine;
using System.Text;
using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Numerics;
using Spectre.Console;

namespace Basepoint.Cli.Commands;

internal sealed class CasesCommand : CliCommand
{
    private readonly Argument<string?> name;
    private readonly Option<bool> profile;

    public CasesCommand()
        : base("cases", "List the bundled cases, or print one to edit", "cases gaing-6 > plant.json")
    {
        name = Add(new Argument<string?>("NAME") { Description = "The bundled case whose file to print", Arity = ArgumentArity.ZeroOrOne });
        profile = Add(Options.Flag("--profile", "Print the case's made-up profile instead, as CSV"));
    }

    public override int Run(Invocation run)
    {
        if (run.Get(name) is { } wanted)
        {
            byte[] file = BundledCases.Read(wanted) ?? throw new BadInputException($"no bundled case is named {Spelling.Quote(wanted)}{Spelling.Hint(wanted, BundledCases.Names)}");
            run.Out.Write(Encoding.UTF8.GetString(run.Get(profile) ? ReadProfile(run, wanted) : file));
            return ExitCode.Done;
        }

        if (run.Get(profile))
        {
            throw new BadInputException("--profile needs NAME, as in basepoint cases factory --profile");
        }

        Fleet[] fleets = [.. BundledCases.Names.Select(known => CaseReader.Read(BundledCases.Read(known)!))];
        if (run.Json)
        {
            run.WriteJson(json => WriteCases(json, fleets));
        }
        else
        {
            run.Terminal.Write(CaseTable(fleets));
        }

        return ExitCode.Done;
    }

    private static byte[] ReadProfile(Invocation run, string name) => run.Json
        ? throw new BadInputException("--profile prints CSV, so it cannot go with --json")
        : BundledCases.Profile(name) ?? throw new BadInputException($"{name} has no profile file; {string.Join(", ", BundledCases.Names.Where(known => BundledCases.Profile(known) is not null))} have one");

    private static Table CaseTable(Fleet[] fleets)
    {
        Table table = Show.Table("Case", ">Units", ">Demand MW", "Has");
        foreach (Fleet fleet in fleets)
        {
            table.AddCells(fleet.Name, $"{fleet.UnitCount}", fleet.HasDemand ? NumberText.Rounded(fleet.DemandMw) : "", string.Join(", ", Features(fleet)));
        }

        return table;
    }

    private static void WriteCases(Utf8JsonWriter json, Fleet[] fleets)
    {
        json.WriteStartArray("cases");
        foreach (Fleet fleet in fleets)
        {
            json.WriteStartObject();
            json.WriteString("name", fleet.Name);
            json.WriteNumber("units", fleet.UnitCount);
            json.WriteNumberOrNull("demandMw", fleet.HasDemand ? fleet.DemandMw : null);
            json.WriteStrings("features", Features(fleet));
            json.WriteString("source", fleet.Source);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static IEnumerable<string> Features(Fleet fleet)
    {
        (string Name, bool Present)[] features =
        [
            ("valves", fleet.Fuels.ValveAmplitude.Any(amplitude => amplitude > 0)),
            ("fuels", fleet.Fuels.FromMw.Length > fleet.UnitCount),
            ("zones", fleet.Zones.FromMw.Length > 0),
            ("ramps", fleet.RampUpMwPerH.Concat(fleet.RampDownMwPerH).Any(ramp => ramp < Real.Huge)),
            ("losses", fleet.Losses is not null),
            ("reserve", fleet.ReserveMw > 0 || fleet.ReserveLoadShare > 0),
            ("n-1", fleet.CoverLargestUnit),
            ("emissions", fleet.Fuels.Pollutants.Length > 0),
            ("profile", fleet.ProfileMw is not null || BundledCases.Profile(fleet.Name) is not null),
            ("starts", fleet.AnyMayStop),
            ("batteries", fleet.Batteries.Length > 0),
            ("renewables", fleet.Renewables.Length > 0),
            ("grid", fleet.Grid is not null),
        ];
        return features.Where(feature => feature.Present).Select(feature => feature.Name);
    }
}
