using Basepoint.Control.Inputs;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Resources;

/// <summary>
/// Solar or wind in the live cycle. Only the power that is known to be there is counted on. Its setpoint is a limit, which lies above
/// that by what dearer resources could give way, so that hidden power shows itself.
/// </summary>
internal sealed class LiveRenewable(Renewable renewable, int index, PlantImage image) : LiveResource(renewable, index, image)
{
    /// <summary>An output within this share of the rating of its limit is at that limit.</summary>
    private const double AtLimitShare = 0.005;

    public readonly Renewable Renewable = renewable;

    private double ceilingMw;

    /// <summary>What its telemetry says is available, or else its output.</summary>
    public double AvailableMw { get; private set; }

    /// <summary>True if it is at its limit and does not say what is available.</summary>
    public bool MayHideMore { get; private set; }

    /// <summary>How far the weather could raise it beyond what is counted on.</summary>
    public double UnusedMw => State == UnitState.Auto ? Real.Max(0, ceilingMw - HighMw) : 0;

    public override double IncrementalCost => Renewable.CostPerMwh;

    public override double FirmMw => OutputMw;

    public override double ExposedMw => Renewable.DropShare * Real.Max(0, OutputMw);

    protected override bool TakesSetpoint => base.TakesSetpoint && Renewable.Curtailable;

    public override void TakeImage(Inbox inbox)
    {
        bool wasLimited = HasSetpoint && Image.Settings.IsControl && SetpointMw < Renewable.MaxMw;
        base.TakeImage(inbox);
        SiteReadings readings = inbox.Site!;
        bool isKnown = readings.ArrivedMs[Index] >= Image.FreshFromMs;
        AvailableMw = State == UnitState.Off ? 0 : Real.Clamp(isKnown && IsDispatched ? readings.Value[Index] : MeasuredMw, 0, Renewable.MaxMw);
        MayHideMore = !isKnown && wasLimited && MeasuredMw > SetpointMw - (AtLimitShare * Renewable.MaxMw);
        if (IsDispatched)
        {
            ceilingMw = HighMw;
            HighMw = Renewable.Curtailable ? Real.Min(AvailableMw, ceilingMw) : MeasuredMw;
            LowMw = Renewable.Curtailable ? Real.Min(LowMw, HighMw) : HighMw;
        }
    }

    public override void Offer(OfferBook book)
    {
        book.Begin(this);
        book.Add(HighMw, Renewable.CostPerMwh);
    }

    protected override double Wish(OfferBook book)
    {
        double unusedMw = UnusedMw;
        return unusedMw == 0 || OutputMw < HighMw - SetpointWriter.NearMw
            ? OutputMw
            : OutputMw + (unusedMw * Real.Min(1, book.DisplaceableMw(Renewable.CostPerMwh) / book.UnusedRenewableMw));
    }

    protected override double DisobedienceMw(double setpointMw) => MeasuredMw - setpointMw;

    protected override byte Classify(byte reported, bool isFresh)
    {
        byte state = base.Classify(reported, isFresh);
        return state == UnitState.Swing ? UnitState.Auto : state;
    }
}
