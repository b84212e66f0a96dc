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

    public CasesCommand()
        : base("cases", "List the bundled cases, or print one to edit", "cases gaing-6 > plant.json")
    {
        name = Add(new Argument<string?>("NAME") { Description = "The bundled case whose file to print", Arity = ArgumentArity.ZeroOrOne });
    }

    public override int Run(Invocation run)
    {
        if (run.Get(name) is { } wanted)
        {
            byte[] file = BundledCases.Read(wanted) ?? throw new BadInputException($"no bundled case is named {Spelling.Quote(wanted)}{Spelling.Hint(wanted, BundledCases.Names)}");
            run.Out.Write(Encoding.UTF8.GetString(file));
            return ExitCode.Done;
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

    private static Table CaseTable(Fleet[] fleets)
    {
        Table table = Show.Table("Case", ">Units", ">Demand MW", "Has");
        foreach (Fleet fleet in fleets)
        {
            table.AddCells(fleet.Name, $"{fleet.UnitCount}", NumberText.Rounded(fleet.DemandMw), string.Join(", ", Features(fleet)));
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
            ("reserve", fleet.ReserveMw > 0),
            ("emissions", fleet.Fuels.Pollutants.Length > 0),
            ("profile", fleet.ProfileMw is not null),
        ];
        return features.Where(feature => feature.Present).Select(feature => feature.Name);
    }
}
