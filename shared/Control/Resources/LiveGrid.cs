using Basepoint.Control.Inputs;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Resources;

/// <summary>The grid in the live cycle. It is the swing, so it has a target but no setpoint. The horizon writes its prices and its peak.</summary>
internal sealed class LiveGrid(GridConnection grid, int index, PlantImage image) : LiveResource(grid, index, image)
{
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

    public bool IsIslanded => State == UnitState.Off;

    public override double IncrementalCost => OutputMw < 0 ? ExportPrice : ImportPrice + (OutputMw > FreeImportMw - SetpointWriter.NearMw ? OverPeakPerMwh : 0);

    public override bool FormsGrid => !IsIslanded;

    public override bool IsAwaited => false;

    public override void TakeImage(Inbox inbox)
    {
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
        reported == UnitMode.Off || reported == UnitMode.Fault || Image.Settings.UnitMode[Index] == UnitMode.Off ? UnitState.Off : UnitState.Swing;
}
