using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Cover;

/// <summary>
/// A running unit's level is its output plus its own reserve: what the plant loses when it trips. It never falls as the output
/// rises, so a limit on the level is a limit on the output. Without maxReserveMw a unit has only one level between two zones.
/// </summary>
internal sealed class CoverLevels(DispatchProblem problem)
{
    private double belowMw;
    private double aboveMw;
    private double mostOutputMw;

    public double LevelMw(int unit, double outputMw) => outputMw + problem.UnitReserveMw(unit, outputMw);

    /// <summary>The highest level of any unit that is not above this one; 0, which stands for no unit, if there is none.</summary>
    public double SnapDownMw(double levelMw)
    {
        ScanAll(levelMw);
        return belowMw;
    }

    /// <summary>The lowest level of any unit that is not below this one.</summary>
    public double SnapUpMw(double levelMw)
    {
        ScanAll(levelMw);
        return aboveMw;
    }

    /// <summary>The most that a unit may produce within a level; below its window if it cannot run at all.</summary>
    public double MostOutputMw(int unit, double levelMw)
    {
        mostOutputMw = -Real.Huge;
        Scan(unit, levelMw);
        return mostOutputMw;
    }

    private void ScanAll(double levelMw)
    {
        belowMw = 0;
        aboveMw = Real.Huge;
        for (int unit = 0; unit < problem.Role.Length; unit++)
        {
            if (problem.Role[unit] != UnitRole.Off)
            {
                Scan(unit, levelMw);
            }
        }
    }

    private void Scan(int unit, double levelMw)
    {
        Zones zones = problem.Fleet.Zones;
        double fromMw = problem.LowMw[unit];
        double highMw = problem.HighMw[unit];
        for (int zone = zones.Start[unit]; zone < zones.Start[unit + 1]; zone++)
        {
            if (zones.FromMw[zone] >= fromMw && zones.ToMw[zone] <= highMw)
            {
                ScanStretch(unit, fromMw, zones.FromMw[zone], levelMw);
                fromMw = zones.ToMw[zone];
            }
        }

        ScanStretch(unit, fromMw, highMw, levelMw);
    }

    /// <summary>Between two zones the level rises with the output until it meets the ceiling, and then stays.</summary>
    private void ScanStretch(int unit, double fromMw, double toMw, double levelMw)
    {
        // A level is a rounded sum, so two that should be equal may differ in their last digits.
        double slackMw = 1e-14 * Real.Abs(levelMw);
        double lowestMw = LevelMw(unit, fromMw);
        double highestMw = LevelMw(unit, toMw);
        if (lowestMw <= levelMw + slackMw)
        {
            belowMw = Real.Max(belowMw, Real.Min(highestMw, levelMw));
            mostOutputMw = highestMw <= levelMw + slackMw ? toMw : Real.Clamp(fromMw + (levelMw - lowestMw), fromMw, toMw);
        }

        if (highestMw >= levelMw - slackMw)
        {
            aboveMw = Real.Min(aboveMw, Real.Max(lowestMw, levelMw));
        }
    }
}
