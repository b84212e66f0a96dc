using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Plots;

namespace Basepoint.Studies.Checking;

/// <summary>Someone else's dispatch, with every unit running, set against each constraint of a problem. Nothing is repaired.</summary>
internal sealed class Judgement
{
    private readonly Fleet fleet;
    private readonly double requiredMw;

    /// <param name="problem">The demand, reserve and objective.</param>
    /// <param name="outputsMw">In file order.</param>
    /// <param name="toleranceMw">By how much the balance, and each unit's limits, zones and reserve, may be missed.</param>
    public Judgement(DispatchProblem problem, double[] outputsMw, double toleranceMw)
    {
        fleet = problem.Fleet;
        requiredMw = problem.ReserveMw;
        OutputsMw = outputsMw;
        ToleranceMw = toleranceMw;
        LossMw = fleet.LossMw(outputsMw);
        MismatchMw = outputsMw.Sum() - problem.DemandMw - LossMw;
        FuelCost = Total(fleet.FuelCost);
        Emissions = [.. fleet.Fuels.Pollutants.Select((_, pollutant) => Total((unit, mw) => fleet.Emission(unit, pollutant, mw)))];
        ObjectiveValue = problem.Objective.IsLoss ? LossMw : Total(problem.Objective.UnitValue);
    }

    public double[] OutputsMw { get; }

    public double ToleranceMw { get; }

    public bool IsFeasible => !Violations(PowerUnit.Megawatts).Any();

    public double LossMw { get; }

    /// <summary>Generation less demand and loss.</summary>
    public double MismatchMw { get; }

    public double FuelCost { get; }

    public double[] Emissions { get; }

    public double ObjectiveValue { get; }

    /// <summary>Passes outputs that were printed with four decimals, but stays small beside a small plant.</summary>
    public static double DefaultToleranceMw(Fleet fleet) => Math.Clamp(1e-5 * fleet.MaxMw.Sum(Math.Abs), 1e-6, 1e-3);

    /// <summary>Each starts with a unit's id, "balance" or "reserve".</summary>
    public IEnumerable<string> Violations(PowerUnit power) =>
        OutputsMw.SelectMany((mw, unit) => FaultsOf(unit, mw, power).Select(fault => $"{fleet.Ids[unit]}: {Text(power, mw)} is {fault}")).Concat(PlantFaults(power));

    private static string Text(PowerUnit power, double mw) => mw != 0 && Math.Abs(mw) < 1e-6 ? $"{NumberText.Format(power.From(mw))} {power.Name}" : power.Text(mw);

    private IEnumerable<string> PlantFaults(PowerUnit power)
    {
        if (!(Math.Abs(MismatchMw) <= ToleranceMw))
        {
            yield return $"balance: generation is {Text(power, Math.Abs(MismatchMw))} {(MismatchMw < 0 ? "below" : "above")} demand plus loss";
        }

        double[] reservesMw = [.. OutputsMw.Select((mw, unit) => fleet.UnitReserveMw(unit, OntoZoneEdge(unit, mw), fleet.MaxMw[unit]))];
        (double spareMw, double allowanceMw) = (reservesMw.Sum(), ToleranceMw * OutputsMw.Length);
        if (spareMw < requiredMw - allowanceMw)
        {
            yield return $"reserve: {Text(power, spareMw)} is less than the {Text(power, requiredMw)} required";
        }

        int largest = Enumerable.Range(0, OutputsMw.Length).MaxBy(unit => OutputsMw[unit] + reservesMw[unit]);
        if (fleet.CoverLargestUnit && spareMw - reservesMw[largest] < OutputsMw[largest] - allowanceMw)
        {
            yield return $"reserve: the other units' {Text(power, spareMw - reservesMw[largest])} cannot cover the loss of {fleet.Ids[largest]} at {Text(power, OutputsMw[largest])}";
        }
        else if (OutputsMw.Length < fleet.LeastRunningUnits)
        {
            yield return "reserve: with coverLargestUnit, two units must run to form the grid";
        }
    }

    private double Total(Func<int, double, double> ofUnit) => OutputsMw.Select((mw, unit) => ofUnit(unit, mw)).Sum();

    // An output that was rounded down from a zone's upper edge has passed the zone, and keeps its reserve.
    private double OntoZoneEdge(int unit, double mw) =>
        fleet.Zones.Forbidding(unit, mw) is >= 0 and int zone && mw >= fleet.Zones.ToMw[zone] - ToleranceMw ? fleet.Zones.ToMw[zone] : mw;

    private IEnumerable<string> FaultsOf(int unit, double mw, PowerUnit power)
    {
        double hours = fleet.IntervalMinutes / 60;
        double downMw = fleet.InitialMw[unit] - (fleet.RampDownMwPerH[unit] * hours);
        double upMw = fleet.InitialMw[unit] + (fleet.RampUpMwPerH[unit] * hours);
        if (mw < fleet.MinMw[unit] - ToleranceMw || mw > fleet.MaxMw[unit] + ToleranceMw)
        {
            yield return $"outside its limits, {power.Figure(fleet.MinMw[unit])} to {Text(power, fleet.MaxMw[unit])}";
        }
        else if (fleet.HasInitial[unit] && (mw < downMw - ToleranceMw || mw > upMw + ToleranceMw))
        {
            yield return $"beyond its ramp from {Text(power, fleet.InitialMw[unit])}, which reaches {Text(power, mw < downMw ? downMw : upMw)}";
        }

        Zones zones = fleet.Zones;
        if (zones.Forbidding(unit, mw) is >= 0 and int zone && mw > zones.FromMw[zone] + ToleranceMw && mw < zones.ToMw[zone] - ToleranceMw)
        {
            yield return $"inside its prohibited zone, {power.Figure(zones.FromMw[zone])} to {Text(power, zones.ToMw[zone])}";
        }
    }
}
