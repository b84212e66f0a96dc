using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Studies.Scheduling.Search;

/// <summary>
/// Plans two or three units anew across a stretch, by dynamic programming. In each interval all but one of them sit on a corner or
/// a full ramp from one, and the last keeps the balance. Noise on the costs lets the plan leave a local optimum.
/// </summary>
internal sealed class GroupMove
{
    private const int MostOptions = 40;

    /// <summary>Gumbel's distribution: the cheapest after this noise is drawn as in annealing.</summary>
    private static readonly double[] Noise = [.. Enumerable.Range(0, 1024).Select(index => Math.Log(-Math.Log((index + 0.5) / 1024)))];

    private readonly ScheduleProblem problem;
    private readonly double[][] rampCorners;
    private readonly int from;
    private readonly double[][] rowsMw;
    private readonly double[]? beforeMw;
    private readonly double[]? afterMw;
    private readonly Beam[] beams;
    private readonly SeededRandom random;
    private readonly GroupBalance balance;
    private readonly Zones zones;
    private readonly List<(double Mw, double Value)>[] options = [[], [], []];

    /// <summary>The price of a missed MW while the stretch has a miss to repair; 0 forbids any.</summary>
    private readonly double missPrice;

    private int[] group = [];
    private Objective objective;
    private Triple upMw;
    private Triple downMw;
    private Triple lowMw;
    private Triple highMw;
    private int row;
    private double heat;
    private uint noiseState;

    public GroupMove(ScheduleProblem problem, double[][] rampCorners, Step[] steps, int from, int to, SeededRandom random)
    {
        (this.problem, this.rampCorners, this.from, this.random) = (problem, rampCorners, from, random);
        rowsMw = [.. steps[from..to].Select(step => step.OutputsMw.ToArray())];
        beforeMw = from > 0 ? steps[from - 1].OutputsMw : null;
        afterMw = to < steps.Length ? steps[to].OutputsMw : null;
        beams = [.. rowsMw.Select(_ => new Beam())];
        (balance, zones, objective) = (new GroupBalance(problem), problem.Fleet.Zones, problem.ObjectiveAt(from));
        noiseState = (uint)random.Next(int.MaxValue);
        double valuePerMw = steps[from..to].Max(step => (Math.Abs(step.Value) + 1e-9) / (step.OutputsMw.Sum(Math.Abs) + 1e-9));
        missPrice = steps[from..to].Any(step => step.MissMw > 0) ? valuePerMw * Math.Pow(10, 1 + (3 * random.NextDouble())) : 0;
    }

    public Step[] Steps() => [.. rowsMw.Select((outputsMw, index) => problem.Judge(from + index, outputsMw))];

    /// <summary>Without heat the plan never gets worse.</summary>
    public void Apply(int[] units, double temperature)
    {
        (group, heat, upMw, downMw) = (units, missPrice > 0 ? temperature * 0.05 * missPrice : temperature, default, default);
        for (int member = 0; member < units.Length; member++)
        {
            (upMw[member], downMw[member]) = (problem.UpMw[units[member]], problem.DownMw[units[member]]);
        }

        for (row = 0; row < rowsMw.Length; row++)
        {
            if (!Extend())
            {
                return;
            }
        }

        for (int index = rowsMw.Length - 1, way = 0; index >= 0; way = beams[index--][way].Before)
        {
            for (int member = 0; member < units.Length; member++)
            {
                rowsMw[index][units[member]] = beams[index][way].OutputsMw[member];
            }
        }
    }

    /// <returns>False if rounding has cut off even the way that changes nothing.</returns>
    private bool Extend()
    {
        objective = problem.ObjectiveAt(from + row);
        balance.Start(from + row, group, rowsMw[row]);
        beams[row].Clear();
        Triple presentMw = default;
        double presentValue = 0;
        options[2].Clear();
        for (int member = 0; member < group.Length; member++)
        {
            ListOptions(member);
            presentMw[member] = options[member][0].Mw;
            presentValue += options[member][0].Value;
        }

        if (group.Length == 2)
        {
            options[2].Add((0, 0));
        }

        for (int member = 0; member < group.Length; member++)
        {
            OfferBalancedBy(member);
        }

        int before = Before(presentMw);
        if (before >= 0)
        {
            double missMw = missPrice == 0 ? 0 : Step.Miss(balance.ShortfallMw(presentMw)) + Step.Miss(balance.ReserveDeficitMw(presentMw));
            beams[row].Keep(new Beam.Way(presentMw, CostOf(before) + presentValue + (missPrice * missMw) + NextNoise(), before));
        }

        return before >= 0;
    }

    private void OfferBalancedBy(int slack)
    {
        (int one, int other) = ((slack + 1) % 3, (slack + 2) % 3);
        Triple mw = default;
        foreach ((double oneMw, double oneValue) in options[one])
        {
            mw[one] = oneMw;
            foreach ((double otherMw, double otherValue) in options[other])
            {
                mw[other] = otherMw;
                double wantedMw = mw[slack] = balance.Balancing(slack, mw);
                if (wantedMw >= lowMw[slack] && wantedMw <= highMw[slack] && zones.Forbidding(group[slack], wantedMw) < 0)
                {
                    // The present outputs are kept anyway, and copies of them would crowd the beam.
                    if (Math.Abs(wantedMw - options[slack][0].Mw) > 1e-9 || oneMw != options[one][0].Mw || otherMw != options[other][0].Mw)
                    {
                        Offer(mw, oneValue + otherValue + objective.UnitValue(group[slack], wantedMw));
                    }
                }
                else if (missPrice > 0)
                {
                    (mw[slack], double value) = options[slack].MinBy(option => Math.Abs(option.Mw - wantedMw));
                    Offer(mw, oneValue + otherValue + value + (missPrice * Math.Abs(balance.ShortfallMw(mw))));
                }
            }
        }
    }

    private void Offer(in Triple mw, double value)
    {
        value += NextNoise();
        if (CostOf(0) + value >= beams[row].Threshold)
        {
            return;
        }

        double deficitMw = Step.Miss(balance.ReserveDeficitMw(mw));
        if ((deficitMw == 0 || missPrice > 0) && Before(mw) is >= 0 and var before)
        {
            beams[row].Offer(new Beam.Way(mw, CostOf(before) + value + (missPrice * deficitMw), before));
        }
    }

    private double CostOf(int before) => row == 0 ? 0 : beams[row - 1][before].Cost;

    private double NextNoise()
    {
        noiseState = (noiseState * 1664525) + 1013904223;
        return heat * Noise[noiseState >> 22];
    }

    /// <summary>The cheapest way from which the outputs can be reached; -1 if there is none.</summary>
    private int Before(in Triple mw)
    {
        const double SlackMw = ScheduleProblem.RampSlackMw / 2;
        (Triple leastMw, Triple mostMw) = (default, default);
        for (int member = 0; member < 3; member++)
        {
            leastMw[member] = mw[member] - upMw[member] - SlackMw;
            mostMw[member] = mw[member] + downMw[member] + SlackMw;
        }

        return row == 0 ? 0 : beams[row - 1].FirstWithin(leastMw, mostMw);
    }

    /// <summary>The present output comes first. Three units have many combinations, so they get only a sample of the rest.</summary>
    private void ListOptions(int member)
    {
        int unit = group[member];
        (double up, double down, int left) = (upMw[member], downMw[member], rowsMw.Length - row);
        lowMw[member] = Math.Max(problem.LowMw(from + row, unit), Math.Max(beforeMw?[unit] - ((row + 1) * down) ?? double.MinValue, afterMw?[unit] - (left * up) ?? double.MinValue));
        highMw[member] = Math.Min(problem.HighMw(from + row, unit), Math.Min(beforeMw?[unit] + ((row + 1) * up) ?? double.MaxValue, afterMw?[unit] + (left * down) ?? double.MaxValue));
        options[member].Clear();
        options[member].Add((rowsMw[row][unit], objective.UnitValue(unit, rowsMw[row][unit])));
        AddOptions(member, [lowMw[member], highMw[member]]);
        if (row > 0)
        {
            (double nowMw, double bestMw) = (rowsMw[row - 1][unit], beams[row - 1][0].OutputsMw[member]);
            AddOptions(member, [nowMw + up, nowMw - down, bestMw + up, bestMw - down]);
        }

        if (left > 1)
        {
            AddOptions(member, [rowsMw[row + 1][unit] - up, rowsMw[row + 1][unit] + down]);
        }

        AddSample(member, problem.Corners[unit], 12);
        AddSample(member, rampCorners[unit], group.Length == 2 ? 16 : 2);
    }

    private void AddSample(int member, double[] outputsMw, int most)
    {
        int start = outputsMw.Length > most ? random.Next(outputsMw.Length - most + 1) : 0;
        AddOptions(member, outputsMw.AsSpan(start, Math.Min(most, outputsMw.Length)));
    }

    private void AddOptions(int member, ReadOnlySpan<double> outputsMw)
    {
        List<(double Mw, double Value)> listed = options[member];
        foreach (double mw in outputsMw)
        {
            bool isNew = mw >= lowMw[member] && mw <= highMw[member] && listed.Count < MostOptions;
            for (int index = 0; isNew && index < listed.Count; index++)
            {
                isNew = Math.Abs(listed[index].Mw - mw) > 1e-11;
            }

            if (isNew && zones.Forbidding(group[member], mw) < 0)
            {
                listed.Add((mw, objective.UnitValue(group[member], mw)));
            }
        }
    }
}
