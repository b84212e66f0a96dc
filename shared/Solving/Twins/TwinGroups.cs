using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Twins;

/// <summary>Sorts units into models: those of about the same size, zones, fuels and valve lobes. A poor match costs time, and never validity.</summary>
internal sealed class TwinGroups
{
    private const double AlikeShare = 0.15;
    private const int LeastTwins = 3;
    private const int MostLobes = 30;

    /// <summary>For each unit, the first unit of its model.</summary>
    public readonly int[] Model;

    /// <summary>At a model's first unit, how many units it has.</summary>
    private readonly int[] size;
    private readonly Fleet fleet;

    public TwinGroups(Fleet fleet)
    {
        this.fleet = fleet;
        Model = new int[fleet.UnitCount];
        size = new int[fleet.UnitCount];
        for (int unit = 0; unit < Model.Length; unit++)
        {
            int first = 0;
            while (first < unit && (Model[first] != first || !AreAlike(first, unit)))
            {
                first++;
            }

            Model[unit] = first;
            Exist |= ++size[first] >= LeastTwins;
        }
    }

    /// <summary>Whether any model has enough units to be worth counting.</summary>
    public bool Exist { get; }

    public bool HasTwin(int unit) => size[Model[unit]] > 1;

    /// <summary>True for a unit with one fuel and a few valve points, which are then evenly spaced. A model's units all agree in this.</summary>
    public bool HasEvenLobes(int unit) => FuelCount(unit) == 1 && fleet.Fuels.ValveAmplitude[fleet.Fuels.Start[unit]] != 0 && Lobes(unit) <= MostLobes;

    /// <summary>At least as many as a unit with one rippled fuel has, whole or in part.</summary>
    public int Lobes(int unit) => 2 + (int)((fleet.MaxMw[unit] - fleet.MinMw[unit]) / UnitCurve.LobeWidthMw(fleet.Fuels, fleet.Fuels.Start[unit]));

    private int FuelCount(int unit) => fleet.Fuels.Start[unit + 1] - fleet.Fuels.Start[unit];

    private int ZoneCount(int unit) => fleet.Zones.Start[unit + 1] - fleet.Zones.Start[unit];

    private bool AreAlike(int first, int unit)
    {
        double nearMw = AlikeShare * Real.Abs(fleet.MaxMw[first]);
        double frequency = fleet.Fuels.ValveFrequency[fleet.Fuels.Start[first]];
        return Real.Abs(fleet.MaxMw[unit] - fleet.MaxMw[first]) <= nearMw && Real.Abs(fleet.MinMw[unit] - fleet.MinMw[first]) <= nearMw
            && FuelCount(unit) == FuelCount(first) && ZoneCount(unit) == ZoneCount(first) && HasEvenLobes(unit) == HasEvenLobes(first)
            && (!HasEvenLobes(unit) || Real.Abs(fleet.Fuels.ValveFrequency[fleet.Fuels.Start[unit]] - frequency) <= AlikeShare * frequency);
    }
}
