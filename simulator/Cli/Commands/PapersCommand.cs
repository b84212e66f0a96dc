using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Studies.Papers;

namespace Basepoint.Cli.Commands;

internal sealed class PapersCommand : CliCommand
{
    private readonly Argument<string?> name;

    public PapersCommand()
        : base("papers", "Run each paper's method again, beside its figure and the proven optimum", "papers kadali-6")
    {
        name = Add(new Argument<string?>("NAME") { Description = "Only the claims on this bundled case", Arity = ArgumentArity.ZeroOrOne });
    }

    public override int Run(Invocation run)
    {
        Claim[] claims = Claim.All();
        if (run.Get(name) is { } wanted)
        {
            string[] known = [.. claims.Select(claim => claim.Case).Distinct()];
            claims = known.Contains(wanted)
                ? [.. claims.Where(claim => claim.Case == wanted)]
                : throw new BadInputException($"no paper here has a result on {Spelling.Quote(wanted)}; use {string.Join(", ", known)}");
        }

        Replication[] rows = ProgressBar.During(run, "Claims", claims.Length, advance => Array.ConvertAll(claims, claim =>
        {
            var row = Replication.Run(claim, CaseReader.Read(BundledCases.Read(claim.Case)!), run.Stopping);
            advance();
            return row;
        }));
        var report = new PapersReport(rows);
        run.Report(report.WriteMembers, report.Print);
        return rows.All(row => row.Holds) ? ExitCode.Done : ExitCode.Unmet;
    }
}
