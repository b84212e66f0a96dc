using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>Cuts each unit's window into pieces: at fuel changes, zone edges, valve points, and where its reserve stops being capped.</summary>
internal sealed class PieceCutter
{
    /// <summary>Where the objective jumps between fuels, the fuel that is not burnt at the joint starts this far from it.</summary>
    private const double JumpMw = 2 * Fuels.EdgeMw;
    private const int MostLeanLobes = 16;

    public readonly Pieces Pieces;

    private readonly DispatchProblem problem;

    /// <summary>Null when every unit has one fuel.</summary>
    private readonly FuelRanges? ranges;
    private readonly bool isLean;
    private int count;
    private int nextUnit;

    /// <param name="isLean">True to leave a fuel with very many lobes whole, since a board has no room for a piece each.</param>
    public PieceCutter(DispatchProblem problem, FuelRanges? ranges, bool isLean = false)
    {
        this.problem = problem;
        Fleet fleet = problem.Fleet;
        this.ranges = ranges;
        this.isLean = isLean;
        int capacity = 0;
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            capacity += MostPieces(fleet, unit);
        }

        Pieces = new Pieces(problem, capacity);
        for (int unit = 0; isLean && unit < fleet.UnitCount; unit++)
        {
            for (int fuel = fleet.Fuels.Start[unit]; fuel < fleet.Fuels.Start[unit + 1]; fuel++)
            {
                Pieces.MaySpanLobes |= fleet.Fuels.ValveAmplitude[fuel] != 0 && StaysWhole(unit, fuel);
            }
        }
    }

    /// <summary>The size of the objective's terms, against which rounding is judged.</summary>
    public double Size { get; private set; }

    /// <summary>Drops a cut that is under way.</summary>
    public void Reset() => nextUnit = 0;

    /// <summary>Cuts for the problem as it now stands, or for as many more of its units as an allowance covers.</summary>
    /// <returns>True once all are cut. The next call then starts again.</returns>
    public bool Cut(int instructions = Planner.MostInstructions)
    {
        Pieces pieces = Pieces;
        if (nextUnit == 0)
        {
            pieces.Curve.Unload();
            Size = count = 0;
        }

        for (int from = pieces.Instructions; nextUnit < pieces.First.Length; nextUnit++)
        {
            if (pieces.Instructions - from >= instructions && instructions < Planner.MostInstructions)
            {
                return false;
            }

            int first = count;
            CutUnit(nextUnit);
            pieces.Open(nextUnit, count);
            Size += Real.Abs(pieces.Value[count - 1]) + Real.Abs(pieces.Chord[count - 1] * pieces.HighMw[count - 1]);
            pieces.Instructions += InstructionCosts.CutPerUnit + InstructionCosts.LoadingEmissions(problem.Objective) + (InstructionCosts.CutPerPiece * (count - first));
        }

        nextUnit = 0;
        return true;
    }

    // A stopped piece is counted for a unit that the case, or the problem as it is now, lets stop.
    private int MostPieces(Fleet fleet, int unit)
    {
        int zones = fleet.Zones.Start[unit + 1] - fleet.Zones.Start[unit];
        int most = zones + (fleet.MaxReserveMw[unit] < Real.Huge ? zones + 1 : 0);
        most += fleet.MayStop[unit] || problem.Role[unit] == UnitRole.MayStop ? 1 : 0;
        if (ranges == null)
        {
            return most + Lobes(unit, unit, fleet.MinMw[unit], fleet.MaxMw[unit]);
        }

        double fromMw = fleet.MinMw[unit];
        for (int range = ranges.Start[unit]; range < ranges.Start[unit + 1]; range++)
        {
            most += Lobes(unit, ranges.Fuel[range], fromMw, ranges.ToMw[range]);
            fromMw = ranges.ToMw[range];
        }

        return most;
    }

    private bool StaysWhole(int unit, int fuel) =>
        isLean && (problem.Fleet.MaxMw[unit] - problem.Fleet.MinMw[unit]) * problem.Fleet.Fuels.ValveFrequency[fuel] > MostLeanLobes * Real.Pi;

    private int Lobes(int unit, int fuel, double fromMw, double toMw)
    {
        Fuels fuels = problem.Fleet.Fuels;
        if (fuels.ValveAmplitude[fuel] == 0 || StaysWhole(unit, fuel))
        {
            return 1;
        }

        // A valve point that the end misses by rounding alone is counted.
        double beyondMw = toMw + (1e-9 * UnitCurve.LobeWidthMw(fuels, fuel));
        return 1 + (int)(UnitCurve.LobeAt(fuels, fuel, beyondMw) - UnitCurve.LobeAt(fuels, fuel, fromMw));
    }

    private void CutUnit(int unit)
    {
        Fleet fleet = problem.Fleet;
        int role = problem.Role[unit];
        if (role == UnitRole.Off || role == UnitRole.MayStop)
        {
            Add(unit, Pieces.NoFuel, 0, 0);
            if (role == UnitRole.Off)
            {
                return;
            }
        }

        int first = count;
        double lowMw = Real.Max(problem.LowMw[unit], fleet.MinMw[unit]);
        double highMw = Real.Min(problem.HighMw[unit], fleet.MaxMw[unit]);
        if (lowMw < highMw)
        {
            if (ranges == null)
            {
                CutAtZones(unit, unit, lowMw, highMw);
            }
            else
            {
                CutAtFuels(ranges, unit, lowMw, highMw);
            }
        }

        if (count == first)
        {
            lowMw = problem.LowMw[unit];
            Add(unit, fleet.Fuels.Burnt(unit, lowMw), lowMw, lowMw);
        }
    }

    private void CutAtFuels(FuelRanges stretches, int unit, double lowMw, double highMw)
    {
        double fromMw = problem.Fleet.MinMw[unit];
        for (int range = stretches.Start[unit]; range < stretches.Start[unit + 1]; range++)
        {
            int fuel = stretches.Fuel[range];
            double toMw = stretches.ToMw[range];
            if (toMw >= lowMw && fromMw <= highMw)
            {
                int below = range > stretches.Start[unit] ? stretches.Fuel[range - 1] : fuel;
                int above = range + 1 < stretches.Start[unit + 1] ? stretches.Fuel[range + 1] : fuel;
                double startMw = JumpsAt(unit, fuel, below, fromMw) ? fromMw + JumpMw : fromMw;
                double endMw = JumpsAt(unit, fuel, above, toMw) ? toMw - JumpMw : toMw;
                if (startMw > endMw)
                {
                    // Fuels that cost the same at one output leave a stretch of next to no width, which may still be the best place to run.
                    startMw = endMw = startMw == fromMw ? fromMw : endMw == toMw ? toMw : 0.5 * (fromMw + toMw);
                }

                CutAtZones(unit, fuel, Real.Max(lowMw, startMw), Real.Min(highMw, endMw));
                Pieces.Instructions += InstructionCosts.CutPerFuel + (problem.Fleet.Fuels.ValveAmplitude[fuel] == 0 ? 0 : 4 * InstructionCosts.ValueRipple);
            }

            fromMw = toMw;
        }
    }

    private bool JumpsAt(int unit, int fuel, int neighbour, double jointMw)
    {
        // Where two costs cross, rounding decides which fuel is burnt, so both keep away.
        Fuels fuels = problem.Fleet.Fuels;
        bool isCrossing = jointMw > Real.Max(fuels.FromMw[fuel], fuels.FromMw[neighbour]) && jointMw < Real.Min(fuels.ToMw[fuel], fuels.ToMw[neighbour]);
        int burnt = isCrossing ? neighbour : fuels.Burnt(unit, jointMw);
        if (burnt == fuel)
        {
            return false;
        }

        double value = problem.Objective.FuelValue(unit, fuel, jointMw);
        return Real.Abs(value - problem.Objective.FuelValue(unit, burnt, jointMw)) > 1e-11 * Real.Abs(value);
    }

    private void CutAtZones(int unit, int fuel, double fromMw, double toMw)
    {
        Zones zones = problem.Fleet.Zones;
        for (int zone = zones.Start[unit], end = zones.Start[unit + 1]; zone < end && zones.FromMw[zone] < toMw; zone++)
        {
            if (zones.FromMw[zone] >= fromMw)
            {
                CutAtReserveCap(unit, fuel, fromMw, zones.FromMw[zone]);
            }

            fromMw = Real.Max(fromMw, zones.ToMw[zone]);
        }

        if (fromMw <= toMw)
        {
            CutAtReserveCap(unit, fuel, fromMw, toMw);
        }
    }

    private void CutAtReserveCap(int unit, int fuel, double fromMw, double toMw)
    {
        if (problem.ReserveMw > 0)
        {
            Fleet fleet = problem.Fleet;
            double kinkMw = fleet.Zones.CeilingMw(unit, fromMw, problem.CapacityMw[unit]) - fleet.MaxReserveMw[unit];
            if (kinkMw > fromMw && kinkMw < toMw)
            {
                CutAtValvePoints(unit, fuel, fromMw, kinkMw);
                fromMw = kinkMw;
            }
        }

        CutAtValvePoints(unit, fuel, fromMw, toMw);
    }

    private void CutAtValvePoints(int unit, int fuel, double fromMw, double toMw)
    {
        UnitCurve curve = Pieces.Curve;
        curve.Load(unit, fuel);
        if (curve.Amplitude != 0 && !(Pieces.MaySpanLobes && StaysWhole(unit, fuel)))
        {
            Fuels fuels = problem.Fleet.Fuels;
            double lobe = UnitCurve.LobeAt(fuels, fuel, fromMw);
            for (double valveMw; (valveMw = UnitCurve.ValvePointMw(fuels, fuel, ++lobe)) < toMw;)
            {
                if (valveMw > fromMw)
                {
                    Add(unit, fuel, fromMw, valveMw);
                    fromMw = valveMw;
                }
            }
        }

        Add(unit, fuel, fromMw, toMw);
    }

    private void Add(int unit, int fuel, double fromMw, double toMw)
    {
        Pieces pieces = Pieces;
        int piece = count++;
        pieces.Fuel[piece] = fuel;
        pieces.Fit(unit, piece, fromMw, toMw);
    }
}
