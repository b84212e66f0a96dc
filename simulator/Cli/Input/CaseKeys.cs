using Basepoint.Cli.Frame;
using Basepoint.Model;
using static Basepoint.Cli.Input.CaseUse;

namespace Basepoint.Cli.Input;

/// <summary>The keys of a case that only some commands use. Every other command says that it leaves them out, or refuses the case.</summary>
internal static class CaseKeys
{
    /// <summary>A resource's own keys go with it. Labels, such as fuelUnit, change no answer and are not listed.</summary>
    private static readonly Key[] Keys =
    [
        new("batteries", fleet => fleet.Batteries.Length > 0, [Plan, Live]),
        new("renewables", fleet => fleet.Renewables.Length > 0, [Plan, Live]),
        new("grid", fleet => fleet.Grid is not null, [Plan, Live]),
        new("reserveLoadShare", fleet => fleet.ReserveLoadShare > 0, [Plan, Dispatch, Commit, Study, Live]),
        new("reserveMinutes", fleet => fleet.ReserveMinutes != Fleet.DefaultReserveMinutes && fleet.Batteries.Length > 0, [Plan, Live]),
        new("reserveMinutes (there is no battery)", fleet => fleet.ReserveMinutes != Fleet.DefaultReserveMinutes && fleet.Batteries.Length == 0, []),
        new("coverLargestUnit", fleet => fleet.CoverLargestUnit, [Plan, Dispatch, Commit, Live]),
        new("runCostPerHour", AnyUnit(unit => unit.RunCostPerHour > 0), [Plan, Dispatch, Commit]),
        new("coldStartCost", AnyUnit(unit => unit.ColdAfterMinutes != new UnitDetails().ColdAfterMinutes), [Plan]),
        new("initialStateMinutes", AnyUnit(unit => unit.InitialStateMinutes != new UnitDetails().InitialStateMinutes), [Plan]),
        new("startDelayS", AnyUnit(unit => unit.StartDelayS != UnitDetails.DefaultStartDelayS), []),
        new("runHours", AnyUnit(unit => unit.RunHours > 0), []),

        // A dispatch, a study and a network are of running units by definition, so these four are no news there.
        new("startCost", fleet => fleet.StartCost?.Max() > 0, [Dispatch, Study, PowerFlow, Plan, Live]),
        new("minRunMinutes", fleet => fleet.MinRunMinutes?.Max() > 0, [Dispatch, Study, PowerFlow, Plan, Live]),
        new("minRestMinutes", fleet => fleet.MinRestMinutes?.Max() > 0, [Dispatch, Study, PowerFlow, Plan, Live]),
        new("mayStop", fleet => fleet.AnyMayStop, [Dispatch, Study, PowerFlow, Plan, Live, Commit]),
    ];

    /// <summary>Holds a case to what a command can do with it.</summary>
    /// <returns>A note of what the command leaves out; null if it uses all.</returns>
    /// <exception cref="BadInputException">The command cannot do without what it would leave out.</exception>
    public static string? Admit(string command, CaseUse use, string label, Fleet fleet)
    {
        if (use is not (Plan or Copy or Live or Backtest) && fleet.UnitCount == 0)
        {
            throw new BadInputException($"{label}: the case has no units, and {command} leaves out batteries, renewables and a grid; use basepoint plan");
        }

        // The loop of a hybrid case plans the day, and so uses all that a backtest does.
        Key[] left = use is Copy or Backtest || (use == Live && fleet.IsHybrid) ? [] : [.. Keys.Where(key => !key.Uses.Contains(use) && key.IsIn(fleet))];
        if (left.Length == 0)
        {
            return null;
        }

        // The solver of one dispatch would keep this rule, and so set a yardstick that the studied methods were not held to.
        if (use == Study && fleet.CoverLargestUnit)
        {
            fleet.CoverLargestUnit = false;
        }

        string[] planned = [.. left.Where(key => key.Uses.Contains(Plan)).Select(key => key.Name)];
        string pointer = planned.Length == 0 ? "" : $"; basepoint plan uses {(planned.Length < left.Length ? string.Join(", ", planned) : planned.Length == 1 ? "it" : "them")}";
        return $"{label}: {command} leaves out {string.Join(", ", left.Select(key => key.Name))}{pointer}";
    }

    private static Func<Fleet, bool> AnyUnit(Func<UnitDetails, bool> has) => fleet => Enumerable.Range(0, fleet.UnitCount).Any(unit => has(fleet.Details(unit)));

    private sealed record Key(string Name, Func<Fleet, bool> IsIn, CaseUse[] Uses);
}
