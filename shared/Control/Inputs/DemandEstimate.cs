using Basepoint.Numerics;

namespace Basepoint.Control.Inputs;

/// <summary>The cycle's demand, how old it is, and how it has been moving.</summary>
internal class DemandEstimate
{
    private const double TrendMs = 300000;
    private const double UnrestMs = 1200000;
    private const int NoiseSamples = 32;

    /// <summary>A demand that has been the same in this many messages is still.</summary>
    private const int StillSamples = 16;

    /// <summary>With Gaussian noise, this many mean reversals are about three standard deviations.</summary>
    private const double BandPerReversal = 5;

    /// <summary>A turn by this share of the capacity, beyond the noise known so far, is a step and a step back.</summary>
    private const double ReversalShare = 0.02;

    private const double StepShare = 0.015;

    /// <summary>The load, less what other sources supply.</summary>
    public double Mw { get; private set; }

    /// <summary>How far noise alone carries the demand. A move that this could undo is not worth making.</summary>
    public double BandMw { get; private set; }

    /// <summary>The recent change in each cycle, without steps.</summary>
    public double TrendMw { get; private set; }

    /// <summary>The size of the trend beyond noise, remembered for a while, so that a peak does not pass for a steady demand.</summary>
    public double UnrestMw { get; private set; }

    /// <summary>What sources outside the fleet supply.</summary>
    public double OtherMw { get; private set; }

    public bool IsHeard { get; private set; }

    public bool IsStale { get; private set; }

    /// <summary>True once a stale demand has been held for as long as it may be.</summary>
    public bool HasExpired { get; private set; }

    /// <summary>The size of the plant, against which changes are judged.</summary>
    public double CapacityMw { get; }

    private readonly PlantImage image;

    /// <summary>Null unless the demand is taken from the meters.</summary>
    private double[]? generatedMw;
    private long arrivedMs = Inbox.Never;
    private double lastChangeMw;
    private int samples = 8;
    private int stillSamples = StillSamples;

    /// <param name="image">Has the settings and the units' meters.</param>
    /// <param name="resourceCount">How many of the plant's resources serve this demand.</param>
    public DemandEstimate(PlantImage image, int resourceCount)
    {
        this.image = image;
        CapacityMw = image.Fleet.SizeMw(0, resourceCount);
    }

    /// <summary>A change by more is a step, which does not wait for a plan in the making.</summary>
    public double StepMw => (StepShare * CapacityMw) + BandMw;

    /// <summary>What the demand may add before the units have followed their next setpoints.</summary>
    public double NextStepMw => BandMw + (2 * UnrestMw);

    /// <summary>Where the trend takes the demand in the next few minutes.</summary>
    public double RiseMw => TrendMw * TrendMs / image.Settings.CycleMs;

    /// <summary>The reserve to plan for: what is required, and enough more that noise and a few minutes' rise leave it whole.</summary>
    public double PlannedReserveMw
    {
        get
        {
            double reserveMw = image.RequiredReserveMw;
            return reserveMw > 0 && BandMw + RiseMw > 1e-3 * reserveMw ? reserveMw + (2 * BandMw) + Real.Max(0, RiseMw) : reserveMw;
        }
    }

    /// <summary>Allocates what the settings in force need.</summary>
    public void Configure() => generatedMw = image.Settings.DemandFromGeneration ? new double[image.UnitCount] : null;

    public void Take(Inbox inbox)
    {
        bool isSummed = image.Settings.DemandFromGeneration;
        long heardMs = isSummed ? MetersArrivedMs(inbox) : inbox.DemandArrivedMs;
        long freshFromMs = image.FreshFromMs;
        double lastMw = Mw;
        bool hadDemand = IsHeard && !image.IsFirst;
        IsStale = heardMs != Inbox.Never && heardMs < freshFromMs;
        HasExpired = IsStale && freshFromMs - heardMs > image.Settings.HoldDemandS * 1000;
        if (!(IsStale && hadDemand))
        {
            Mw = isSummed ? GeneratedMw() : inbox.DemandMw - inbox.OtherMw;
        }

        IsHeard = heardMs != Inbox.Never;
        OtherMw = isSummed ? 0 : inbox.OtherMw;
        if (hadDemand)
        {
            Learn(Mw - lastMw, heardMs != arrivedMs);
        }
        else
        {
            TrendMw = lastChangeMw = 0;
        }

        arrivedMs = heardMs;
    }

    /// <summary>At a site, takes the units' part of the load and of the reserve, and the <see cref="PlantImage.GovernedMw"/>, in place of <see cref="Take"/>.</summary>
    public void Assign(double mw, double reserveMw, double governedMw)
    {
        image.GovernedMw = governedMw;
        double changeMw = mw - Mw;
        Mw = mw;
        image.RequiredReserveMw = reserveMw;
        Learn(image.IsFirst ? 0 : changeMw, isNew: true);
    }

    private void Learn(double changeMw, bool isNew)
    {
        bool wasStill = stillSamples >= StillSamples;
        if (isNew)
        {
            LearnNoise(changeMw);
            stillSamples = changeMw != 0 ? 0 : wasStill ? stillSamples : stillSamples + 1;
        }
        else
        {
            BandMw *= 0.998;
        }

        // A change out of a still demand is a step, and so is one that no load curve could make.
        if (wasStill)
        {
            TrendMw = UnrestMw = 0;
            return;
        }

        int cycleMs = image.Settings.CycleMs;
        double largestMw = (2 * BandMw) + (CapacityMw * (cycleMs > 10000 ? cycleMs : 10000) / 3600000.0);
        changeMw = Real.Abs(changeMw) > 3 * largestMw ? 0 : Real.Clamp(changeMw, -largestMw, largestMw);
        TrendMw += (changeMw - TrendMw) * Real.Min(0.25, cycleMs / TrendMs);
        double beyondNoiseMw = Real.Abs(TrendMw) - (BandMw * cycleMs / TrendMs / 2);
        UnrestMw = Real.Max(beyondNoiseMw, UnrestMw * (1 - Real.Min(0.1, cycleMs / UnrestMs)));
    }

    // Noise turns back at once. A trend or a step does not.
    private void LearnNoise(double changeMw)
    {
        double reversalMw = changeMw * lastChangeMw < 0 ? Real.Min(Real.Abs(changeMw), Real.Abs(lastChangeMw)) : 0;
        reversalMw = reversalMw > (3 * BandMw) + (ReversalShare * CapacityMw) ? 0 : Real.Min(reversalMw, BandMw + (0.005 * CapacityMw));
        samples += samples < NoiseSamples ? 1 : 0;
        BandMw = stillSamples >= StillSamples ? 0 : BandMw + (((BandPerReversal * reversalMw) - BandMw) / samples);
        lastChangeMw = changeMw;
    }

    /// <summary>A change of load shows first on the swing units, so the sum is as old as their meters; without one, as the newest.</summary>
    protected virtual long MetersArrivedMs(Inbox inbox)
    {
        long newestMs = Inbox.Never;
        long swingMs = long.MaxValue;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            long heardMs = inbox.ArrivedMs[unit];
            byte ordered = image.Settings.UnitMode[unit];
            bool isSwing = (ordered == UnitMode.Unstated ? inbox.Mode[unit] : ordered) == UnitMode.Swing && image.State[unit] != UnitState.Off;
            newestMs = heardMs > newestMs ? heardMs : newestMs;
            swingMs = isSwing && heardMs < swingMs ? heardMs : swingMs;
        }

        return image.IsWaiting ? Inbox.Never : swingMs < newestMs ? swingMs : newestMs;
    }

    protected virtual double GeneratedMw()
    {
        double[] outputsMw = generatedMw!;
        double totalMw = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            bool isMetered = image.IsDispatched[unit] && image.HasMeasured[unit];
            outputsMw[unit] = isMetered ? image.MeasuredMw[unit] : image.FromMw[unit];
            totalMw += outputsMw[unit];
        }

        return totalMw - image.Fleet.LossMw(outputsMw);
    }
}
