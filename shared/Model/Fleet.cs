using Basepoint.Numerics;

namespace Basepoint.Model;

/// <summary>A plant's generating units with their costs, limits and losses, and its other resources. A fleet that exists is valid, and never changes.</summary>
public sealed partial class Fleet
{
    // An object costs the device 12 bytes a field, so each property of the units is one packed array, in file order.
    // A limit that the case leaves out is Real.Huge.
    internal readonly string[] Ids;
    internal double[] MinMw;
    internal double[] MaxMw;
    internal readonly bool[] HasInitial;
    internal double[] InitialMw;
    internal double[] RampUpMwPerH;
    internal double[] RampDownMwPerH;
    internal double[] MaxReserveMw;
    internal readonly bool[] MayStop;

    /// <summary>Made on first use, so that a board whose plant has only plain units never holds it.</summary>
    private static UnitDetails? noDetails;

    private Extras? extras;

    internal Fleet(int unitCount, Zones zones, Fuels fuels, Losses? losses)
    {
        Ids = new string[unitCount];
        MinMw = new double[unitCount];
        MaxMw = new double[unitCount];
        HasInitial = new bool[unitCount];
        InitialMw = new double[unitCount];
        RampUpMwPerH = new double[unitCount];
        RampDownMwPerH = new double[unitCount];
        MaxReserveMw = new double[unitCount];
        MayStop = new bool[unitCount];
        Zones = zones;
        Fuels = fuels;
        Losses = losses;
    }

    /// <summary>The case's name.</summary>
    public string Name { get; internal set; } = "";

    /// <summary>How many units the fleet has.</summary>
    public int UnitCount => Ids.Length;

    /// <summary>Whether the case states a demand.</summary>
    public bool HasDemand { get; internal set; }

    /// <summary>The case's demand, without losses; 0 if it states none.</summary>
    public double DemandMw { get; internal set; }

    /// <summary>The spinning reserve that the case requires.</summary>
    public double ReserveMw { get; internal set; }

    /// <summary>The time over which the units may ramp from their initial outputs.</summary>
    public double IntervalMinutes { get; internal set; } = 60;

    /// <summary>Who published the figures.</summary>
    internal string? Source { get; set; }

    internal string? Currency { get => extras?.Currency; set => Extra.Currency = value; }

    internal string? EmissionUnit { get => extras?.EmissionUnit; set => Extra.EmissionUnit = value; }

    /// <summary>Whether reports give powers in kW, as the fleet's table did. Its numbers are in MW all the same.</summary>
    internal bool ReportsInKw { get => extras != null && extras.ReportsInKw; set => Extra.ReportsInKw = value; }

    // The next five are null unless the case uses them, which spares the device's heap. A unit that leaves one out has 0.
    internal int[]? Bus { get => extras?.Bus; set => Extra.Bus = value; }

    internal double[]? StartCost { get => extras?.StartCost; set => Extra.StartCost = value; }

    internal double[]? MinRunMinutes { get => extras?.MinRunMinutes; set => Extra.MinRunMinutes = value; }

    internal double[]? MinRestMinutes { get => extras?.MinRestMinutes; set => Extra.MinRestMinutes = value; }

    /// <summary>The demand of consecutive intervals.</summary>
    internal double[]? ProfileMw { get => extras?.ProfileMw; set => Extra.ProfileMw = value; }

    internal Zones Zones { get; set; }

    internal Fuels Fuels { get; }

    /// <summary>Null for a fleet without losses.</summary>
    internal Losses? Losses { get; set; }

    internal bool AnyMayStop
    {
        get
        {
            foreach (bool mayStop in MayStop)
            {
                if (mayStop)
                {
                    return true;
                }
            }

            return false;
        }
    }

    private Extras Extra => extras ??= new Extras();

    /// <summary>The id of a unit, counted from 0 in file order.</summary>
    public string UnitId(int unit) => Ids[unit];

    /// <summary>Fuel cost per hour of a running unit.</summary>
    internal double FuelCost(int unit, double outputMw) => Fuels.Cost(Fuels.Burnt(unit, outputMw), outputMw);

    /// <summary>The part of <see cref="FuelCost"/> that buys the fuel itself.</summary>
    internal double BurntCost(int unit, double outputMw) => FuelCost(unit, outputMw) - (Details(unit).NonFuelCostPerMwh * outputMw);

    /// <summary>Emission per hour of a running unit, of the pollutant at that index of <see cref="Fuels.Pollutants"/>.</summary>
    internal double Emission(int unit, int pollutant, double outputMw) => Fuels.Emission(Fuels.Burnt(unit, outputMw), pollutant, outputMw);

    internal UnitDetails Details(int unit) => extras?.Details?[unit] ?? (noDetails ??= new UnitDetails());

    internal bool HasDetails(int unit) => extras?.Details?[unit] != null;

    /// <summary>While a fleet is built, a unit's details to write to.</summary>
    internal UnitDetails OwnDetails(int unit) => (Extra.Details ??= new UnitDetails[UnitCount])[unit] ??= new UnitDetails();

    internal bool RunsAtFirst(int unit) => !MayStop[unit] || InitialMw[unit] > 0;

    internal double StartCostAfter(int unit, double restedMinutes) =>
        restedMinutes > Details(unit).ColdAfterMinutes ? Details(unit).ColdStartCost : StartCost == null ? 0 : StartCost[unit];

    internal double LossMw(double[] outputsMw) => Losses == null ? 0 : Losses.TotalMw(outputsMw);

    /// <summary>What a running unit could add without entering a zone or passing <paramref name="maxMw"/>.</summary>
    internal double UnitReserveMw(int unit, double outputMw, double maxMw) =>
        Real.Clamp(Zones.CeilingMw(unit, outputMw, maxMw) - outputMw, 0, MaxReserveMw[unit]);

    /// <summary>What most cases leave out. Even a null field costs the device 12 bytes.</summary>
    private sealed class Extras
    {
        public string? Currency;
        public string? EmissionUnit;
        public int[]? Bus;
        public double[]? StartCost;
        public double[]? MinRunMinutes;
        public double[]? MinRestMinutes;
        public double[]? ProfileMw;
        public bool ReportsInKw;
        public UnitDetails?[]? Details;
        public Hybrid? Hybrid;
    }
}
