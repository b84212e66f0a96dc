using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Studies.Checking;

/// <summary>Someone else's dispatch, with every unit running, set against each constraint of a problem. Nothing is repaired.</summary>
internal sealed class Judgement
{
    private readonly Fleet fleet;
    private readonly List<string> violations = [];

    /// <param name="problem">The demand, reserve and objective.</param>
    /// <param name="outputsMw">In file order.</param>
    /// <param name="toleranceMw">By how much the balance, and each unit's limits, zones and reserve, may be missed.</param>
    public Judgement(DispatchProblem problem, double[] outputsMw, double toleranceMw)
    {
        fleet = problem.Fleet;
        OutputsMw = outputsMw;
        ToleranceMw = toleranceMw;
        LossMw = fleet.LossMw(outputsMw);
        MismatchMw = outputsMw.Sum() - problem.DemandMw - LossMw;
        FuelCost = Total(fleet.FuelCost);
        Emissions = [.. fleet.Fuels.Pollutants.Select((_, pollutant) => Total((unit, mw) => fleet.Emission(unit, pollutant, mw)))];
        ObjectiveValue = problem.Objective.IsLoss ? LossMw : Total(problem.Objective.UnitValue);
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            violations.AddRange(FaultsOf(unit, outputsMw[unit]).Select(fault => $"{fleet.Ids[unit]}: {Mw(outputsMw[unit])} is {fault}"));
        }

        if (!(Math.Abs(MismatchMw) <= toleranceMw))
        {
            violations.Add($"balance: generation is {Mw(Math.Abs(MismatchMw))} {(MismatchMw < 0 ? "below" : "above")} demand plus loss");
        }

        double reserveMw = Total((unit, mw) => fleet.UnitReserveMw(unit, OntoZoneEdge(unit, mw), fleet.MaxMw[unit]));
        if (reserveMw < problem.ReserveMw - (toleranceMw * outputsMw.Length))
        {
            violations.Add($"reserve: {Mw(reserveMw)} is less than the {Mw(problem.ReserveMw)} required");
        }
    }

    public double[] OutputsMw { get; }

    public double ToleranceMw { get; }

    /// <summary>Each starts with a unit's id, "balance" or "reserve".</summary>
    public IReadOnlyList<string> Violations => violations;

    public bool IsFeasible => violations.Count == 0;

    public double LossMw { get; }

    /// <summary>Generation less demand and loss.</summary>
    public double MismatchMw { get; }

    public double FuelCost { get; }

    public double[] Emissions { get; }

    public double ObjectiveValue { get; }

    /// <summary>Passes outputs that were printed with four decimals, but stays small beside a small plant.</summary>
    public static double DefaultToleranceMw(Fleet fleet) => Math.Clamp(1e-5 * fleet.MaxMw.Sum(Math.Abs), 1e-6, 1e-3);

    private static string Mw(double value) => (value != 0 && Math.Abs(value) < 1e-6 ? NumberText.Format(value) : NumberText.Rounded(value)) + " MW";

    private double Total(Func<int, double, double> ofUnit) => OutputsMw.Select((mw, unit) => ofUnit(unit, mw)).Sum();

    // An output that was rounded down from a zone's upper edge has passed the zone, and keeps its reserve.
    private double OntoZoneEdge(int unit, double mw) =>
        fleet.Zones.Forbidding(unit, mw) is >= 0 and int zone && mw >= fleet.Zones.ToMw[zone] - ToleranceMw ? fleet.Zones.ToMw[zone] : mw;

    private IEnumerable<string> FaultsOf(int unit, double mw)
    {
        double hours = fleet.IntervalMinutes / 60;
        double downMw = fleet.InitialMw[unit] - (fleet.RampDownMwPerH[unit] * hours);
        double upMw = fleet.InitialMw[unit] + (fleet.RampUpMwPerH[unit] * hours);
        if (mw < fleet.MinMw[unit] - ToleranceMw || mw > fleet.MaxMw[unit] + ToleranceMw)
        {
            yield return $"outside its limits, {NumberText.Rounded(fleet.MinMw[unit])} to {Mw(fleet.MaxMw[unit])}";
        }
        else if (fleet.HasInitial[unit] && (mw < downMw - ToleranceMw || mw > upMw + ToleranceMw))
        {
            yield return $"beyond its ramp from {Mw(fleet.InitialMw[unit])}, which reaches {Mw(mw < downMw ? downMw : upMw)}";
        }

        Zones zones = fleet.Zones;
        if (zones.Forbidding(unit, mw) is >= 0 and int zone && mw > zones.FromMw[zone] + ToleranceMw && mw < zones.ToMw[zone] - ToleranceMw)
        {
            yield return $"inside its prohibited zone, {NumberText.Rounded(zones.FromMw[zone])} to {Mw(zones.ToMw[zone])}";
        }
    }
}
