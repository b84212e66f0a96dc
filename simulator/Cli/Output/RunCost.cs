using Basepoint.Model;

namespace Basepoint.Cli.Output;

/// <summary>The maintenance of the units that run in one dispatch.</summary>
internal static class RunCost
{
    public static double PerHour(Fleet fleet, Func<int, bool> runs) => Enumerable.Range(0, fleet.UnitCount).Where(runs).Sum(unit => fleet.Details(unit).RunCostPerHour);

    /// <summary>Prints nothing if there is none.</summary>
    public static void Print(TextWriter output, Fleet fleet, Func<int, bool> runs)
    {
        if (PerHour(fleet, runs) is > 0 and double cost)
        {
            output.WriteFact("Run cost", $"{Show.Number(cost)} {(fleet.Currency is null ? "per hour" : fleet.Currency + "/h")}");
        }
    }
}
