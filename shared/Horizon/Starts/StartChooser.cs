using Basepoint.Control.Inputs;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Starts;

/// <summary>Picks a resting set where the plan has no say: for a lack that cannot wait, and to even out the hours of equal sets.</summary>
internal sealed class StartChooser(PlantImage image, SetRoster roster, Adequacy adequacy)
{
    /// <summary>A set is relieved by an equal one once it has run this many hours more.</summary>
    private const double RotationHours = 48;

    /// <summary>The cheapest set that ends the lack, or else the one that leaves least of it; -1 if none helps.</summary>
    /// <param name="counts">The sets that run anyway. It comes back as it was.</param>
    /// <param name="extraMw">A margin on the load.</param>
    /// <param name="minutes">The time that a start takes.</param>
    /// <param name="isLastResort">True to choose among those that only an operator could start.</param>
    public int ForLack(bool[] counts, double extraMw, double minutes, bool isLastResort)
    {
        Fleet fleet = image.Fleet;
        bool isForReserve = adequacy.CarriesLoad;
        double lackMw = Real.Max(adequacy.LackMw, adequacy.LoadLackMw);
        int chosen = -1;
        double leastCost = Real.Huge, leastLeftMw = Real.Huge;
        for (int unit = 0; unit < counts.Length; unit++)
        {
            if (counts[unit] || roster.Sets[unit].Phase != SetPhase.Resting || !roster.IsTimerOver(unit)
                || !(isLastResort ? roster.IsUsable(unit) && fleet.MayStop[unit] : roster.IsOnCall(unit)))
            {
                continue;
            }

            counts[unit] = true;
            adequacy.Weigh(counts, extraMw, minutes);
            counts[unit] = false;

            // Balance comes before reserve, so no set starts for the reserve alone if the site could not take its minimum.
            double leftMw = adequacy.IsEnough ? 0 : Real.Max(1e-6, Real.Max(adequacy.LackMw, adequacy.LoadLackMw));
            leftMw += Real.Max(0, adequacy.SurplusMw);
            double cost = HourCost(unit, Real.Clamp(lackMw, fleet.MinMw[unit], fleet.MaxMw[unit]));
            bool isBetter = leftMw < leastLeftMw || (leftMw == leastLeftMw && (cost < leastCost || (cost == leastCost && roster.RunHours[unit] < roster.RunHours[chosen])));
            if (isBetter && !(isForReserve && adequacy.HasSurplus))
            {
                chosen = unit;
                leastCost = cost;
                leastLeftMw = leftMw;
            }
        }

        return chosen;
    }

    /// <summary>A resting set that should relieve a running one; -1 if there is none.</summary>
    public int ReliefFor(int unit)
    {
        Fleet fleet = image.Fleet;
        SetStatus tired = roster.Sets[unit];
        int chosen = -1;
        double leastHours = roster.RunHours[unit] - RotationHours;
        for (int other = 0; other < roster.Sets.Length; other++)
        {
            SetStatus set = roster.Sets[other];
            if (roster.RunHours[other] < leastHours && set.Phase == SetPhase.Resting && set.MaxMw == tired.MaxMw && fleet.MinMw[other] == fleet.MinMw[unit] && fleet.MayStop[other]
                && roster.IsOnCall(other) && roster.IsSettled(other) && CostAlike(unit, other, set.MaxMw) && CostAlike(unit, other, fleet.MinMw[unit]))
            {
                chosen = other;
                leastHours = roster.RunHours[other];
            }
        }

        return chosen;
    }

    private bool CostAlike(int unit, int other, double outputMw) => RunningCost(unit, outputMw) == RunningCost(other, outputMw);

    private double RunningCost(int unit, double outputMw) => (image.Settings.CostFactor(unit) * image.Fleet.FuelCost(unit, outputMw)) + image.Fleet.Details(unit).RunCostPerHour;

    private double HourCost(int unit, double outputMw) => RunningCost(unit, outputMw) + image.Fleet.StartCostAfter(unit, roster.StateMinutes(unit));
}
