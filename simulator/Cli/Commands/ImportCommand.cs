using System.CommandLine;
using System.Text;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Cli.Commands;

internal sealed class ImportCommand : CliCommand
{
    private readonly CaseArgument source;
    private readonly Option<string?> output;
    private readonly Option<double?> demand;
    private readonly Option<double?> reserve;

    public ImportCommand()
        : base("import", "Turn a spreadsheet of units, or a MATPOWER network, into a case file", "import gensets.xlsx --fuel-price 1.5 --out fleet.json")
    {
        output = Add(Options.Text("--out", "FILE", "The case file to write (default: standard output)"));
        demand = Add(Options.Power("--demand", "The case's demandMw", -FleetRules.MaxTotalMw, FleetRules.MaxTotalMw));
        reserve = Add(Options.Power("--reserve", "The case's reserveMw", 0, FleetRules.MaxTotalMw));
        source = new CaseArgument(this, CaseUse.Copy, name: "FILE");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        Fleet fleet = opened.Fleet;
        fleet.HasDemand |= run.Get(demand) is not null;
        fleet.DemandMw = run.Get(demand) ?? fleet.DemandMw;
        fleet.ReserveMw = run.Get(reserve) ?? fleet.ReserveMw;
        byte[] json = CaseWriter.Write(fleet, indented: true);
        if (run.Get(output) is not { } path)
        {
            run.Out.Write(Encoding.UTF8.GetString(json));
            return ExitCode.Done;
        }

        OutputFile.RefuseInput("--out", path, opened.Label, opened.LossesPath);
        string verb = File.Exists(path) ? "Replaced" : "Wrote";
        OutputFile.Write(path, json);
        if (run.Json)
        {
            run.WriteJson(members =>
            {
                members.WriteString("file", path);
                members.WriteNumber("units", fleet.UnitCount);
            });
        }
        else
        {
            run.Out.WriteLine($"{verb} {Show.Text(path)}: {Show.Plant(fleet)}.");
        }

        return ExitCode.Done;
    }
}
