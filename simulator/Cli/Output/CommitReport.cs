using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Solving;
using Basepoint.Studies.Commitment;

namespace Basepoint.Cli.Output;

/// <summary>A choice of running units, as JSON or as a table.</summary>
internal sealed class CommitReport(SolveRequest request, CommitResult result)
{
    public DispatchReport Dispatch { get; } = new(result.Problem, request, result.Dispatch, result.SolveMs);

    public void WriteMembers(Utf8JsonWriter json)
    {
        Dispatch.WriteMembers(json);
        json.WriteStrings("running", result.Running);
        json.WriteStrings("stopped", result.Stopped);
        json.WriteStrings("slowToStop", result.SlowToStop);
        json.WriteStrings("outOfReach", result.OutOfReach);
        json.WriteNumberOrNull("allRunningValue", result.AllRunningValue);
    }

    public void Print(Invocation run)
    {
        Dispatch.Print(run);
        run.Out.WriteFact("Running", $"{result.Running.Length} of {result.Problem.Fleet.UnitCount}{(result.Running.Length > 0 ? ": " : "")}{string.Join(", ", result.Running)}");
        if (result.Dispatch.Status != DispatchStatus.Unmet)
        {
            run.Out.WriteFact("All running", result.AllRunningValue is { } value ? Compare(value) : "not possible");
        }

        Note(run.Out, "Slow to stop", result.SlowToStop, "ramping down from initialMw takes more than the interval");
        Note(run.Out, "Out of reach", result.OutOfReach, "the ramp from initialMw reaches no allowed output in the interval");
    }

    private static void Note(TextWriter output, string label, string[] ids, string meaning)
    {
        if (ids.Length > 0)
        {
            output.WriteFact(label, $"{string.Join(", ", ids)}: {meaning}");
        }
    }

    private string Compare(double allRunningValue)
    {
        double saving = allRunningValue - result.Dispatch.ObjectiveValue;
        return Show.Number(allRunningValue) + (result.Stopped.Length == 0 || allRunningValue == 0 ? ""
            : $"; stopping saves {Show.Number(saving, 5)} ({Show.Fixed(100 * saving / Math.Abs(allRunningValue), 2)}%)");
    }
}
