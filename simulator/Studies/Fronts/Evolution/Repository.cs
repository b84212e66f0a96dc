using Basepoint.Numerics;

namespace Basepoint.Studies.Fronts.Evolution;

/// <summary>MOPSO's archive of non-dominated dispatches, on an adaptive grid. Lonely cells supply leaders, and crowded ones lose members.</summary>
/// <param name="capacity">The most members; 2 or more.</param>
/// <param name="endLeaderShare">The share of leaders that are one of the front's two ends, whatever the grid says.</param>
/// <param name="random">The run's generator.</param>
internal sealed class Repository(int capacity, double endLeaderShare, SeededRandom random)
{
    private const int CellsPerObjective = 10;
    private const double Inflation = 0.1;
    private const double LeaderPressure = 2;
    private const double DeletionPressure = 2;

    private List<List<FrontPoint>> cells = [];
    private double[] leaderOdds = [];

    /// <summary>From the cheapest to the cleanest.</summary>
    public List<FrontPoint> Members { get; private set; } = [];

    public void Add(IEnumerable<FrontPoint> points)
    {
        Members = Domination.Best(Members.Concat(points));
        var scale = new Scale(Members[0], Members[^1]);
        cells = [.. Members.GroupBy(member => (Cell(scale.Cost(member)) * CellsPerObjective) + Cell(scale.Emission(member))).Select(cell => cell.ToList())];
        while (Members.Count > capacity)
        {
            DeleteOne();
        }

        leaderOdds = Odds(-LeaderPressure);
    }

    public FrontPoint SelectLeader()
    {
        if (random.NextDouble() < endLeaderShare)
        {
            return random.Next(2) == 0 ? Members[0] : Members[^1];
        }

        List<FrontPoint> cell = cells[Roulette(leaderOdds)];
        return cell[random.Next(cell.Count)];
    }

    private static int Cell(double share) => (int)(CellsPerObjective * (share + Inflation) / (1 + (2 * Inflation)));

    /// <summary>Spares the front's two ends, which the paper's repository may lose.</summary>
    private void DeleteOne()
    {
        List<FrontPoint> cell = cells[Roulette(Odds(DeletionPressure))];
        FrontPoint member = cell[random.Next(cell.Count)];
        if (member != Members[0] && member != Members[^1])
        {
            Members.Remove(member);
            cell.Remove(member);
            cells.RemoveAll(other => other.Count == 0);
        }
    }

    private double[] Odds(double pressure) => [.. cells.Select(cell => Math.Pow(cell.Count, pressure))];

    private int Roulette(double[] odds)
    {
        double ball = random.NextDouble() * odds.Sum();
        int slot = 0;
        while (slot < odds.Length - 1 && (ball -= odds[slot]) >= 0)
        {
            slot++;
        }

        return slot;
    }
}
