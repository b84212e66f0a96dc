using Basepoint.Control.Inputs;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Resources;

/// <summary>
/// A resource other than a unit, in the live cycle. It has no ramp. Each cycle it reads its telemetry, offers its power in steps with
/// a price on each, and turns what the <see cref="OfferBook"/> takes into its setpoint.
/// </summary>
internal abstract class LiveResource(Resource resource, int index, PlantImage image)
{
    /// <summary>Its place in a list of outputs.</summary>
    public readonly int Index = index;

    /// <summary>What the cycle expects of it. The book writes it.</summary>
    public double OutputMw;

    protected readonly PlantImage Image = image;

    /// <summary>The last setpoint that went out; <see cref="Real.Huge"/> if the last cycle sent none.</summary>
    private double sentMw = Real.Huge;
    private long astraySinceMs = Inbox.Never;

    public Resource Resource { get; } = resource;

    /// <summary>A <see cref="UnitState"/>.</summary>
    public byte State { get; protected set; } = UnitState.Stale;

    public bool HasMeasured { get; private set; }

    /// <summary>True if its meter is fresh.</summary>
    public bool IsMetered { get; private set; }

    public double MeasuredMw { get; private set; }

    /// <summary>This cycle's limits. They are equal for a resource that is only counted.</summary>
    public double LowMw { get; protected set; }

    public double HighMw { get; protected set; }

    public bool HasSetpoint { get; private set; }

    public double SetpointMw { get; private set; }

    /// <summary>A <see cref="UnitLimit"/>.</summary>
    public byte Limit { get; private set; }

    public bool IsDispatched => State == UnitState.Auto || State == UnitState.Swing;

    /// <summary>What one more MW from it costs.</summary>
    public abstract double IncrementalCost { get; }

    /// <summary>The most that it can be relied on for, which is its output and its part of the spare.</summary>
    public virtual double FirmMw => HighMw;

    /// <summary>The part of its output that may vanish at once.</summary>
    public virtual double ExposedMw => 0;

    /// <summary>The least output that it is content with.</summary>
    public virtual double EasyLowMw => LowMw;

    /// <summary>True while the plant could run on it alone.</summary>
    public virtual bool FormsGrid => false;

    /// <summary>True if a first dispatch should wait a while to hear it.</summary>
    public virtual bool IsAwaited => !HasMeasured && State == UnitState.Stale;

    protected bool IsOutOfService => Image.Settings.Site!.IsOutOfService[Index];

    private double ToleranceMw => Real.Max(Image.Settings.FollowToleranceShare, 1e-4) * Real.Max(Resource.HighestMw, -Resource.LowestMw);

    /// <summary>Reads its state and its own limits. A kind narrows them further.</summary>
    public virtual void TakeImage(Inbox inbox)
    {
        HasMeasured = inbox.ArrivedMs[Index] != Inbox.Never;
        IsMetered = inbox.ArrivedMs[Index] >= Image.FreshFromMs;
        MeasuredMw = inbox.OutputMw[Index];
        LowMw = Resource.LowestMw;
        HighMw = Resource.HighestMw;
        if (inbox.Limits is ReportedLimits live && live.AreGiven[Index])
        {
            HighMw = Real.Clamp(live.MaxMw[Index], LowMw, HighMw);
            LowMw = live.MinMw[Index] == Inbox.NotGiven ? LowMw : Real.Clamp(live.MinMw[Index], LowMw, HighMw);
        }

        byte state = Classify(inbox.Mode[Index], IsMetered);
        State = state == UnitState.Auto && !JudgeFollowing() ? UnitState.NotFollowing : state;
        astraySinceMs = state == UnitState.Auto ? astraySinceMs : Inbox.Never;
        if (!IsDispatched)
        {
            bool isOrdered = State == UnitState.Manual && inbox.Mode[Index] != UnitMode.Manual && Image.Settings.UnitMw(Index) < Real.Huge;
            LowMw = HighMw = State == UnitState.Off ? 0 : isOrdered ? Image.Settings.UnitMw(Index) : MeasuredMw;
        }
        else if (IsOutOfService)
        {
            HoldAtZero();
        }
    }

    /// <summary>Offers the steps from <see cref="LowMw"/> to <see cref="HighMw"/>, in order of output and of price.</summary>
    public abstract void Offer(OfferBook book);

    /// <summary>Makes the setpoint, once the outputs are settled.</summary>
    /// <returns>False if that, or the part of a swing, fails the <see cref="SiteCheck"/>. It is then told 0, which breaks no limit.</returns>
    public bool Conclude(OfferBook book)
    {
        HasSetpoint = TakesSetpoint;
        double wishMw = State == UnitState.NotFollowing ? ProbeMw() : Wish(book);
        bool isSafe = !(HasSetpoint || State == UnitState.Swing) || SiteCheck.IsSafe(this, wishMw, Image.Settings.CycleMs);
        SetpointMw = isSafe ? Setpoints.Round(wishMw) : 0;
        Limit = IsDispatched ? Binding() : UnitLimit.None;
        sentMw = HasSetpoint && Image.Settings.IsControl ? SetpointMw : Real.Huge;
        return isSafe;
    }

    public void Withhold()
    {
        HasSetpoint = false;
        Limit = UnitLimit.None;
        sentMw = Real.Huge;
    }

    protected virtual bool TakesSetpoint => State == UnitState.Auto || State == UnitState.NotFollowing;

    protected virtual double Wish(OfferBook book) => OutputMw;

    protected virtual byte Binding() => OutputMw > HighMw - SetpointWriter.NearMw ? UnitLimit.Max : OutputMw < LowMw + SetpointWriter.NearMw ? UnitLimit.Min : UnitLimit.None;

    /// <summary>How far its meter is from obeying a setpoint.</summary>
    protected virtual double DisobedienceMw(double setpointMw) => Real.Abs(Image.UnexcusedMw(MeasuredMw - setpointMw));

    /// <summary>The setpoint of one that does not follow: a move that noise could not make, toward 0 if there is room.</summary>
    protected virtual double ProbeMw() => Real.Clamp(
        Real.Abs(MeasuredMw) > 2 * ToleranceMw ? MeasuredMw - (MeasuredMw > 0 ? 2 * ToleranceMw : -2 * ToleranceMw) : MeasuredMw + (ProbeSide * 2 * ToleranceMw),
        Resource.LowestMw,
        Resource.HighestMw);

    /// <summary>The way in which one that is stuck near 0 may safely be probed: 1, -1, or 0 for neither.</summary>
    protected virtual int ProbeSide => 0;

    protected void HoldAtZero() => LowMw = HighMw = Real.Clamp(0, LowMw, HighMw);

    protected virtual byte Classify(byte reported, bool isFresh)
    {
        byte ordered = Image.Settings.UnitMode[Index];
        if (reported == UnitMode.Off || reported == UnitMode.Fault || (ordered == UnitMode.Off && !(isFresh && reported == UnitMode.Manual)))
        {
            return UnitState.Off;
        }

        return (isFresh && reported == UnitMode.Manual) || (ordered == UnitMode.Manual && (isFresh || Image.Settings.UnitMw(Index) < Real.Huge)) ? UnitState.Manual
            : !isFresh ? UnitState.Stale
            : (ordered == UnitMode.Unstated ? reported : ordered) == UnitMode.Swing ? UnitState.Swing : UnitState.Auto;
    }

    private bool JudgeFollowing()
    {
        if (sentMw == Real.Huge || DisobedienceMw(sentMw) <= ToleranceMw)
        {
            astraySinceMs = Inbox.Never;
            return true;
        }

        astraySinceMs = astraySinceMs == Inbox.Never ? Image.NowMs : astraySinceMs;
        return Image.NowMs - astraySinceMs < Image.Settings.FollowAfterS * 1000;
    }
}
