using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Forecasts;

/// <summary>What the site expects of each series: what it was given, and else what it has learned, or what the case and the settings say.</summary>
internal sealed class Forecaster
{
    /// <summary>For how long an unusual load, and unusual weather, tend to last.</summary>
    private const double LoadMemoryHours = 12;
    private const double WeatherMemoryHours = 8;

    /// <summary>After so long, half of a given forecast's present error is left.</summary>
    private const double ErrorMemoryHours = 0.25;

    /// <summary>A mean over an interval is taken from at most this many points.</summary>
    private const int MostSamples = 8;

    public readonly SiteClock Clock = new();
    public readonly GivenForecasts Given;

    /// <summary>The load's, and then each renewable's.</summary>
    public readonly UsualDay[] Usual;

    private readonly PlantImage image;
    private readonly SiteDispatch site;
    private long observedAtMs = Inbox.Never;

    public Forecaster(PlantImage image, SiteDispatch site)
    {
        this.image = image;
        this.site = site;
        Given = new GivenForecasts(image.Fleet);
        Usual = new UsualDay[1 + site.Renewables.Length];
        for (int power = 0; power < Usual.Length; power++)
        {
            Usual[power] = new UsualDay(power == 0 ? LoadMemoryHours : WeatherMemoryHours, isLoad: power == 0);
        }
    }

    /// <summary>The time that this cycle's readings stand for.</summary>
    public long SpanMs { get; private set; }

    /// <summary>The load, less what the renewables could supply.</summary>
    public double NetLoadMw { get; private set; }

    /// <summary>How fast the renewables' power has been falling, in MW a minute.</summary>
    public double FadingMw { get; private set; }

    /// <summary>True if the load or a renewable has a given forecast for the present.</summary>
    public bool IsWeatherGiven
    {
        get
        {
            bool isGiven = false;
            for (int power = 0; power < Usual.Length; power++)
            {
                isGiven |= GivenAt(SeriesOf(power), Clock.NowMs) != GivenSeries.None;
            }

            return isGiven;
        }
    }

    /// <summary>For how long the load's forecast is more than the guess that the present lasts.</summary>
    public double KnownMinutes =>
        Usual[0].UsualMw(Clock.NowMs + SiteClock.HourMs) < Real.Huge || (Clock.IsSet && Given.Series[(2 * GivenForecasts.Load) + 1] != null) ? Real.Huge
        : Clock.IsSet && Given.Series[2 * GivenForecasts.Load] is GivenSeries load ? (load.EndMs - Clock.NowMs) / (double)SiteClock.MinuteMs : 0;

    /// <summary>True if any series is given for the present.</summary>
    public bool IsAnyGiven
    {
        get
        {
            bool isGiven = false;
            for (int number = 0; number < Given.Count; number++)
            {
                isGiven |= GivenAt(number, Clock.NowMs) != GivenSeries.None;
            }

            return isGiven;
        }
    }

    /// <summary>Moves the clock on, and learns from this cycle's readings.</summary>
    public void Observe()
    {
        long shiftMs = Clock.Tick(image.NowMs);
        int cycleMs = image.Settings.CycleMs;
        SpanMs = image.NowMs - observedAtMs < 2L * cycleMs ? image.NowMs - observedAtMs : cycleMs;
        observedAtMs = image.NowMs;
        NetLoadMw = site.Load.Mw;
        FadingMw = 0;
        for (int power = 0; power < Usual.Length; power++)
        {
            UsualDay usual = Usual[power];
            if (shiftMs != 0)
            {
                usual.Shift((int)((((shiftMs % SiteClock.DayMs) + SiteClock.DayMs + (SiteClock.HourMs / 2)) / SiteClock.HourMs) % UsualDay.Hours));
            }

            double mw = power == 0 ? site.Load.Mw : site.Renewables[power - 1].AvailableMw;
            NetLoadMw -= power == 0 ? 0 : mw;

            // A curtailed output says only that there is at least so much.
            double usualMw = power > 0 && site.Renewables[power - 1].MayHideMore ? usual.UsualMw(Clock.NowMs) : Real.Huge;
            usual.Observe(Clock.NowMs, SpanMs, usualMw == Real.Huge ? mw : Real.Max(mw, usualMw));
            FadingMw -= power == 0 ? 0 : usual.TrendMw;
        }
    }

    /// <summary>The mean of the load (0) or of a renewable (from 1) over an interval ahead.</summary>
    public double PowerMw(int power, long fromMs, long toMs)
    {
        int number = SeriesOf(power);
        UsualDay usual = Usual[power];
        double otherMw = power == 0 ? site.Load.OtherMw : 0;
        float givenNow = GivenAt(number, Clock.NowMs);
        double errorMw = givenNow == GivenSeries.None ? 0 : usual.PresentMw + otherMw - givenNow;
        int samples = Samples(toMs - fromMs, Given.Has(number) ? Given.StepMs(number) : 2 * SiteClock.HourMs);
        double sumMw = 0;
        for (int sample = 0; sample < samples; sample++)
        {
            long timeMs = fromMs + ((toMs - fromMs) * ((2 * sample) + 1) / (2 * samples));
            double hours = timeMs > Clock.NowMs ? (timeMs - Clock.NowMs) / (double)SiteClock.HourMs : 0;
            float given = GivenAt(number, timeMs);
            double fading = ErrorMemoryHours / (ErrorMemoryHours + hours);
            sumMw += given == GivenSeries.None ? usual.ExpectedMw(timeMs, hours) : given - otherMw + (errorMw * fading * fading);
        }

        return power == 0 ? sumMw / samples : site.Renewables[power - 1].State == UnitState.Off ? 0 : Real.Clamp(sumMw / samples, 0, site.Renewables[power - 1].Renewable.MaxMw);
    }

    /// <summary>The share by which a power's forecast usually misses. A given one is taken at its word.</summary>
    public double ErrorShare(int power) => GivenAt(SeriesOf(power), Clock.NowMs) == GivenSeries.None ? Usual[power].ErrorShare : 0;

    /// <summary>The net load that is expected at a time.</summary>
    public double NetLoadAtMw(long timeMs)
    {
        double mw = PowerMw(0, timeMs, timeMs);
        for (int power = 1; power < Usual.Length; power++)
        {
            mw -= PowerMw(power, timeMs, timeMs);
        }

        return mw;
    }

    /// <summary>The mean of a price or a cost factor. Past the end of a series that still runs, its last day is taken to repeat.</summary>
    public double Mean(int number, long fromMs, long toMs, double otherwise)
    {
        if (!Given.Has(number) || !Clock.IsSet)
        {
            return otherwise;
        }

        GivenSeries? dated = Given.Series[2 * number];
        int samples = Samples(toMs - fromMs, Given.StepMs(number));
        double sum = 0;
        for (int sample = 0; sample < samples; sample++)
        {
            long timeMs = fromMs + ((toMs - fromMs) * ((2 * sample) + 1) / (2 * samples));
            float value = Given.At(number, timeMs);
            value = value == GivenSeries.None && dated != null && timeMs >= dated.EndMs && Clock.NowMs < dated.EndMs ? dated.At(timeMs - SiteClock.DayMs) : value;
            sum += value == GivenSeries.None ? otherwise : value;
        }

        return sum / samples;
    }

    /// <summary>The least that a unit is announced to have in an interval, ends included; its rating if nothing is announced.</summary>
    public double UnitMaxMw(int unit, long fromMs, long toMs)
    {
        int number = Given.MaxMwOf(unit);
        double leastMw = image.Fleet.MaxMw[unit];
        int samples = Given.Has(number) ? Samples(toMs - fromMs, Given.StepMs(number)) : -1;
        for (int sample = 0; sample <= samples; sample++)
        {
            leastMw = Real.Min(leastMw, GivenAt(number, fromMs + ((toMs - fromMs) * sample / samples)));
        }

        return leastMw;
    }

    private static int SeriesOf(int power) => power == 0 ? GivenForecasts.Load : GivenForecasts.FirstRenewable + power - 1;

    private static int Samples(long lengthMs, long stepMs) => lengthMs <= stepMs ? 1 : lengthMs >= MostSamples * stepMs ? MostSamples : (int)((lengthMs + stepMs - 1) / stepMs);

    private float GivenAt(int number, long timeMs) => Clock.IsSet ? Given.At(number, timeMs) : GivenSeries.None;
}
