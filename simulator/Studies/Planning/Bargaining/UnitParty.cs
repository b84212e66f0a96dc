using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Stepping;

namespace Basepoint.Studies.Planning.Bargaining;

/// <summary>A unit, whose state is its output or its rest. It knows its ramps and starts, and heeds its timers only when it commits.</summary>
internal sealed class UnitParty : Party
{
    private readonly UnitRules unit;
    private readonly Site site;
    private readonly CurveAlgebra algebra;
    private readonly LossTangent?[] tangents;
    private readonly double tolerance;
    private readonly Worth[] own, past, future;
    private Worth offered;
    private UnitClock clock;

    public UnitParty(UnitRules unit, Stages stages, LossTangent?[] tangents)
    {
        (this.unit, site, algebra, this.tangents, tolerance) = (unit, stages.Site, stages.Workshop.Algebra, tangents, stages.UnitTolerance);
        own = [.. Enumerable.Range(0, site.Count).Select(at => new Worth(
            unit.CanRun(at) ? stages.Alone(unit, at, null).Cost.Plus(at == 0 && !unit.First.IsOn ? StartCost(0) : 0) : default,
            unit.MustRun(at) ? double.PositiveInfinity : 0))];
        past = [.. own.Select(_ => new Worth(Flat(unit.MinMw, unit.MaxMw, 0), 0))];
        (future, Runs, OutputsMw) = ([.. past], new bool[site.Count], new double[site.Count]);
    }

    public override bool Carries => unit.HasRamps || unit.MayStop;

    /// <summary>As it last committed.</summary>
    public bool[] Runs { get; }

    /// <summary>As it last committed.</summary>
    public double[] OutputsMw { get; }

    private double UpMw => Math.Min(unit.MaxMw - unit.MinMw, unit.UpMw);

    public override Curve Offer(int at)
    {
        offered = new Worth(algebra.Add(algebra.Add(own[at].Running, past[at].Running), future[at].Running, tolerance), own[at].Resting + past[at].Resting + future[at].Resting);
        Curve running = tangents[at]?.Bend(unit.Index, offered.Running) ?? offered.Running;
        return double.IsFinite(offered.Resting) ? algebra.Lower(running, Flat(0, 0, offered.Resting)) : running;
    }

    public override double Carry(int at, int way, Curve others, double share, double ceiling)
    {
        Curve running = algebra.Add(offered.Running, tangents[at]?.Unbend(unit.Index, others) ?? others);
        double resting = offered.Resting + others.At(0), least = Math.Min(running.Least, resting);
        if (at + way >= 0 && at + way < site.Count)
        {
            Worth ahead = way > 0 ? future[at] : past[at];
            running = algebra.Lower(running.Plus(-least), offered.Running.Scaled(0).Plus(ceiling)).Scaled(share);
            resting = double.IsFinite(offered.Resting) ? (share * Math.Min(resting - least, ceiling)) - ahead.Resting : double.PositiveInfinity;
            var kept = new Worth(algebra.Coarsen(algebra.Add(running, ahead.Running.Scaled(-1), tolerance / 2), Sharing.MostSegments, tolerance), resting);
            (way > 0 ? past : future)[at + way] = way > 0 ? Forward(at + 1, kept) : Backward(at, kept);
        }

        return share * least;
    }

    public override void Commit(int at, double mw)
    {
        mw = OutputsMw[at] = tangents[at]?.OutputMw(unit.Index, mw) ?? mw;
        clock = at == 0 ? unit.First : clock;
        bool wantsToRun = Math.Abs(mw) > Candidate.Tolerance || offered.Running.At(0) < offered.Resting;
        Runs[at] = unit.Allows(clock, at, wantsToRun) == wantsToRun;
        clock = unit.Switch(clock, Runs[at]).Tick();
        if (at + 1 < site.Count)
        {
            Worth next = Forward(at + 1, Runs[at] ? new Worth(Flat(mw, mw, 0), double.PositiveInfinity) : new Worth(default, 0));
            past[at + 1] = new Worth(unit.Allows(clock, at + 1, true) ? next.Running : default, unit.Allows(clock, at + 1, false) ? 0 : double.PositiveInfinity);
        }
    }

    private static Curve Flat(double fromMw, double toMw, double cost) => double.IsFinite(cost) ? Curve.Line(fromMw - Curve.Pad, toMw + Curve.Pad, 0).Plus(cost) : default;

    private double StartCost(int at) => unit.LeastStartCost(at) / site.Hours;

    /// <summary>A derate may force a steeper fall.</summary>
    private double DownMw(int at) => Math.Min(unit.MaxMw - unit.MinMw, unit.MostMw(at) < unit.MostMw(at - 1) - unit.DownMw ? double.PositiveInfinity : unit.DownMw);

    /// <summary>The least cost of coming into an interval, from the costs in the one before.</summary>
    private Worth Forward(int at, Worth before) => new(
        algebra.Lower(Ramp(before.Running, -DownMw(at), UpMw), Flat(unit.MinMw, unit.MinMw + UpMw, before.Resting + StartCost(at))),
        Math.Min(before.Resting, before.Running.Least));

    /// <summary>The least cost of going on into an interval, for the one before.</summary>
    private Worth Backward(int at, Worth after) => new(
        algebra.Lower(Ramp(after.Running, -UpMw, DownMw(at)), Flat(unit.MinMw, unit.MaxMw, after.Resting)),
        Math.Min(after.Resting, after.Running.LeastPlus(Flat(unit.MinMw, unit.MinMw + UpMw, StartCost(at))).Value));

    private Curve Ramp(Curve cost, double fromMw, double toMw) => algebra.Combine(cost, Flat(fromMw, toMw, 0), unit.MinMw - Curve.Pad, unit.MaxMw + Curve.Pad);

    /// <summary>A cost against the output while it runs, and one for its rest.</summary>
    private readonly record struct Worth(Curve Running, double Resting);
}
