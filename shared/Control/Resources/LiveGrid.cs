using Basepoint.Control.Inputs;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Resources;

/// <summary>The grid in the live cycle. It is the swing, so it has a target but no setpoint. The horizon writes its prices and its peak.</summary>
internal sealed class LiveGrid(GridConnection grid, int index, PlantImage image) : LiveResource(grid, index, image)
{
    /// <summary>A meter within this share of the connection's size reads nothing. That tells something only if so many times as much was left to the grid.</summary>
    private const double NothingShare = 0.005;
    private const double TellingFactor = 4;

    public readonly GridConnection Grid = grid;

    public double ImportPrice;
    public double ExportPrice;

    /// <summary>Where exports pay more than imports cost, the plant must settle on one way.</summary>
    public bool PlansExport;

    /// <summary>The highest mean import that is paid for, or has been drawn.</summary>
    public double PeakMw;

    /// <summary>The import that raises no peak worth avoiding, and what each MWh above it costs on top.</summary>
    public double FreeImportMw = Real.Huge;
    public double OverPeakPerMwh;

    /// <summary>Since when a meter of power alone has read nothing although the grid had a part.</summary>
    private long deadSinceMs = Inbox.Never;

    /// <summary>A part that the other meters' errors could explain.</summary>
    private double doubtMw;

    public bool IsIslanded => State == UnitState.Off;

    public override double IncrementalCost => OutputMw < 0 ? ExportPrice : ImportPrice + (OutputMw > FreeImportMw - SetpointWriter.NearMw ? OverPeakPerMwh : 0);

    public override bool FormsGrid => !IsIslanded;

    public override bool IsAwaited => false;

    public override void TakeImage(Inbox inbox)
    {
        doubtMw = Image.Settings.MeterToleranceShare * inbox.DemandMw;
        base.TakeImage(inbox);
        if (State == UnitState.Swing)
        {
            double marginMw = Image.Settings.MarginMw(Index);
            LowMw = Real.Min(LowMw + marginMw, Real.Max(0, LowMw));
            HighMw = Real.Max(HighMw - marginMw, Real.Min(0, HighMw));
        }
    }

    public override void Offer(OfferBook book)
    {
        bool isOneWay = ExportPrice > ImportPrice && LowMw < 0;
        double importPrice = isOneWay && PlansExport ? ExportPrice : ImportPrice;

        // In a tie a battery rests, and free power is exported rather than curtailed.
        book.Begin(this);
        book.Add(Real.Min(0, HighMw), (isOneWay ? importPrice : ExportPrice) + (OfferBook.Tie / 2));
        book.Add(Real.Min(FreeImportMw, HighMw), importPrice + (1.5 * OfferBook.Tie));
        book.Add(HighMw, importPrice + OverPeakPerMwh + (1.5 * OfferBook.Tie));
    }

    protected override byte Binding() => OverPeakPerMwh > 0 && Real.Abs(OutputMw - FreeImportMw) < SetpointWriter.NearMw ? UnitLimit.Peak : base.Binding();

    /// <summary>A silent meter does not open a breaker: the grid stays as it was last heard, and at first it is there.</summary>
    protected override byte Classify(byte reported, bool isFresh) =>
        reported == UnitMode.Off || reported == UnitMode.Fault || Image.Settings.UnitMode[Index] == UnitMode.Off || SeemsLost(reported, isFresh) ? UnitState.Off : UnitState.Swing;

    /// <summary>Without a word on its breaker, the grid is lost once it has not taken its part for followAfterS, and until power flows again.</summary>
    private bool SeemsLost(byte reported, bool isFresh)
    {
        double nothingMw = NothingShare * Real.Max(Grid.MaxImportMw, Grid.MaxExportMw);
        bool wasLost = IsIslanded && deadSinceMs != Inbox.Never;
        bool hadPart = isFresh && Image.Settings.IsControl && !Image.IsFirst && Real.Abs(OutputMw) > Real.Max(TellingFactor * nothingMw, doubtMw);
        bool isDead = reported == UnitMode.Unstated && Image.Settings.UnitMode[Index] == UnitMode.Unstated && Real.Abs(MeasuredMw) <= nothingMw && (wasLost || hadPart);
        deadSinceMs = !isDead ? Inbox.Never : deadSinceMs == Inbox.Never ? Image.NowMs : deadSinceMs;
        return isDead && Image.NowMs - deadSinceMs >= Image.Settings.FollowAfterS * 1000;
    }
}
