namespace Basepoint.Control.Tracking;

/// <summary>What the <see cref="Tracker"/> last decided.</summary>
internal sealed class Setpoints(int unitCount)
{
    /// <summary>False for a manual, swing, stale or off unit, and for all without a dispatch.</summary>
    public readonly bool[] IsGiven = new bool[unitCount];

    /// <summary>Whole millionths of a MW. For a unit without a setpoint, the output that it was counted at.</summary>
    public readonly double[] Mw = new double[unitCount];

    /// <summary>Where each unit is heading. One that does not follow keeps its last target, and any other has the output that it was counted at.</summary>
    public readonly double[] TargetMw = new double[unitCount];

    /// <summary>Each unit's <see cref="UnitLimit"/>.</summary>
    public readonly byte[] Limit = new byte[unitCount];

    /// <summary>Demand plus loss less generation; exactly 0 when the balance is met.</summary>
    public double ShortfallMw { get; set; }

    public double LossMw { get; set; }

    public double ReserveMw { get; set; }

    /// <summary>False if the final check refused the setpoints, and these are the last safe ones.</summary>
    public bool PassedCheck { get; set; }

    public static double Round(double mw) => (long)((mw * 1e6) + (mw < 0 ? -0.5 : 0.5)) / 1e6;
}
