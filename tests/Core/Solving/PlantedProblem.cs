using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Tests.Solving;

/// <summary>A generated problem with every role and constraint. Its demand and reserve come from a dispatch, so they can be met.</summary>
internal sealed class PlantedProblem
{
    private readonly Random random;

    public PlantedProblem(int seed, int unitCount, bool hasLosses, bool hasReserve)
    {
        random = new Random(seed);
        Problem = new DispatchProblem(NewFleet(unitCount, hasLosses));
        double[] plantedMw = [.. Enumerable.Range(0, unitCount).Select(Plant)];
        Problem.DemandMw = plantedMw.Sum() - Problem.Fleet.LossMw(plantedMw);
        Problem.ReserveMw = hasReserve ? Between(0.7, 1) * plantedMw.Select((mw, unit) => Problem.UnitReserveMw(unit, mw)).Sum() : 0;
        Problem.StopValue = [.. plantedMw.Select(_ => Between(0, 50))];
    }

    public DispatchProblem Problem { get; }

    public double[] WildOutputsMw() => [.. Problem.Fleet.MaxMw.Select(maxMw => Between(-0.3, 1.3) * maxMw)];

    public double MismatchMw(double[] outputsMw) => Problem.DemandMw + Problem.Fleet.LossMw(outputsMw) - outputsMw.Sum();

    public bool Allows(int unit, double mw) =>
        Problem.IsStopped(unit, mw)
        || (mw >= Problem.LowMw[unit] && mw <= Problem.HighMw[unit] && (Problem.Role[unit] == UnitRole.Held || Problem.Fleet.Zones.Forbidding(unit, mw) < 0));

    private double Between(double low, double high) => low + (random.NextDouble() * (high - low));

    private Fleet NewFleet(int count, bool hasLosses)
    {
        double[] maxMw = [.. Enumerable.Range(0, count).Select(_ => Between(20, 400))];
        int[] zoneStart = new int[count + 1];
        List<double> fromMw = [], toMw = [];
        var fuels = new Fuels([.. Enumerable.Range(0, count + 1)], []);
        for (int unit = 0; unit < count; unit++)
        {
            for (int zone = 0, zones = random.Next(3); zone < zones; zone++)
            {
                fromMw.Add(maxMw[unit] * (Between(0.35, 0.45) + (0.3 * zone)));
                toMw.Add(fromMw[^1] + (maxMw[unit] * Between(0.01, 0.19)));
            }

            zoneStart[unit + 1] = fromMw.Count;
            (fuels.FromMw[unit], fuels.ToMw[unit]) = (maxMw[unit] * Between(-0.05, 0.3), maxMw[unit]);
            (fuels.C0[unit], fuels.C1[unit], fuels.C2[unit]) = (Between(0, 500), Between(5, 15), random.Next(2) * Between(0, 0.02));
            (fuels.ValveAmplitude[unit], fuels.ValveFrequency[unit]) = (random.Next(2) * Between(0, 200), Between(0.03, 0.1));
        }

        var fleet = new Fleet(count, new Zones(zoneStart, [.. fromMw], [.. toMw]), fuels, hasLosses ? NewLosses(count) : null);
        for (int unit = 0; unit < count; unit++)
        {
            (fleet.MinMw[unit], fleet.MaxMw[unit]) = (fuels.FromMw[unit], maxMw[unit]);
            fleet.MaxReserveMw[unit] = maxMw[unit] * Between(0, 0.6);
        }

        return fleet;
    }

    private Losses NewLosses(int count)
    {
        double[] b = Losses.NewTriangle(count);
        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                b[Losses.IndexOf(row, column)] = row == column ? random.Next(2) * Between(0, 2e-4) : Between(-1e-5, 2e-5);
            }
        }

        return new Losses(b, [.. Enumerable.Range(0, count).Select(_ => Between(-0.01, 0.01))], Between(0, 1));
    }

    private double Plant(int unit)
    {
        double mw = Between(Problem.LowMw[unit], Problem.HighMw[unit]);
        switch (random.Next(10))
        {
            case 0:
                Problem.Hold(unit, mw);
                return mw;
            case 1:
                Problem.TurnOff(unit);
                return 0;
            case 2 or 3:
                Problem.AllowStop(unit);
                break;
        }

        int zone = Problem.Fleet.Zones.Forbidding(unit, mw);
        return Problem.Role[unit] == UnitRole.MayStop && random.Next(2) == 0 ? 0 : zone < 0 ? mw : Problem.Fleet.Zones.ToMw[zone];
    }
}
