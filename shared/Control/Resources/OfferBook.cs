using Basepoint.Numerics;

namespace Basepoint.Control.Resources;

/// <summary>One cycle's steps of power from the resources, in order of price. It shares a load between them and the units at equal price.</summary>
internal sealed class OfferBook(LiveResource[] resources, UnitSupply units)
{
    /// <summary>The price of a step that only the balance may take. The opposite is that of a step that only the balance may leave.</summary>
    public const double LastResort = 1e20;

    /// <summary>Parts equal prices, so that the plant stores before it exports, and exports before it curtails.</summary>
    public const double Tie = 1e-3;

    private const int MostStepsEach = 6;

    private readonly double[] prices = new double[MostStepsEach * resources.Length];
    private readonly double[] widthsMw = new double[MostStepsEach * resources.Length];
    private readonly short[] owners = new short[MostStepsEach * resources.Length];
    private int count;
    private short owner;
    private double reachedMw;

    /// <summary>How many steps the last sharing took whole, and the share that it took of those at the next price.</summary>
    private int takenWhole;
    private int takenPartly;
    private double partShare;

    /// <summary>What the last sharing left to the units.</summary>
    public double UnitsMw { get; private set; }

    /// <summary>What it left of the load; negative for a surplus.</summary>
    public double LeftMw { get; private set; }

    /// <summary>The price of one more MW from the resources; <see cref="Real.Huge"/> if there is none to be had for money.</summary>
    public double Price { get; private set; }

    /// <summary>The renewables' rating that the weather leaves unused, over which <see cref="DisplaceableMw"/> is spread.</summary>
    public double UnusedRenewableMw { get; set; }

    /// <summary>How far the units could fall within a cycle.</summary>
    public double UnitsFallMw { get; set; }

    public void Collect()
    {
        count = 0;
        for (owner = 0; owner < resources.Length; owner++)
        {
            resources[owner].Offer(this);
        }
    }

    /// <summary>Starts a resource's steps at its least output.</summary>
    public void Begin(LiveResource resource) => reachedMw = resource.LowMw;

    /// <summary>Offers the step up to an output, if the steps so far end below it.</summary>
    public void Add(double toMw, double price)
    {
        if (toMw <= reachedMw)
        {
            return;
        }

        int place = count++;
        for (; place > 0 && prices[place - 1] > price; place--)
        {
            prices[place] = prices[place - 1];
            widthsMw[place] = widthsMw[place - 1];
            owners[place] = owners[place - 1];
        }

        prices[place] = price;
        widthsMw[place] = toMw - reachedMw;
        owners[place] = owner;
        reachedMw = toMw;
    }

    /// <summary>Sets each resource's output. Steps of one price are taken in proportion.</summary>
    /// <param name="loadMw">With the loss.</param>
    /// <param name="unitsLowMw">The least that the units supply together.</param>
    /// <param name="unitsHighMw">The most.</param>
    public void Share(double loadMw, double unitsLowMw, double unitsHighMw)
    {
        foreach (LiveResource resource in resources)
        {
            loadMw -= resource.OutputMw = resource.LowMw;
        }

        partShare = 0;
        Price = Real.Huge;
        for (takenWhole = takenPartly = 0; takenWhole < count; takenWhole = takenPartly)
        {
            double price = prices[takenWhole];
            double wantedMw = loadMw - (unitsLowMw == unitsHighMw ? unitsLowMw : Real.Clamp(units.SupplyMw(price), unitsLowMw, unitsHighMw));
            double widthMw = 0;
            while (takenPartly < count && prices[takenPartly] == price)
            {
                widthMw += widthsMw[takenPartly++];
            }

            double share = Real.Clamp(wantedMw / widthMw, 0, 1);
            for (int step = takenWhole; step < takenPartly; step++)
            {
                resources[owners[step]].OutputMw += share * widthsMw[step];
            }

            loadMw -= share * widthMw;
            if (share < 1)
            {
                partShare = share;
                Price = Real.Abs(price) < LastResort ? resources[owners[takenWhole]].IncrementalCost : Real.Huge;
                break;
            }
        }

        UnitsMw = Real.Clamp(loadMw, unitsLowMw, unitsHighMw);
        LeftMw = Real.Abs(loadMw - UnitsMw) < 1e-6 ? 0 : loadMw - UnitsMw;
    }

    /// <summary>How much of what is supplied would give way to power at this price.</summary>
    public double DisplaceableMw(double price)
    {
        double totalMw = UnitsFallMw <= 0 ? 0 : Real.Clamp(UnitsMw - units.SupplyMw(price), 0, UnitsFallMw);
        for (int step = 0; step < takenPartly; step++)
        {
            totalMw += prices[step] <= price ? 0 : step < takenWhole ? widthsMw[step] : partShare * widthsMw[step];
        }

        return totalMw;
    }
}
