namespace Basepoint.Network.Model;

/// <summary>A generator, as one row of its file gives it.</summary>
/// <param name="Line">Where the file has it.</param>
/// <param name="Bus">An index into the network's buses.</param>
/// <param name="IsRunning">False too if its bus is isolated.</param>
/// <param name="OutputMw">What a flow holds, unless this generator takes the imbalance.</param>
/// <param name="OutputMvar">What a flow holds on a PQ bus.</param>
/// <param name="VoltagePu">What a flow holds on any other bus.</param>
/// <param name="LimitsMw">Of the active output.</param>
/// <param name="LimitsMvar">Of the reactive output.</param>
internal sealed record Generator(int Line, int Bus, bool IsRunning, double OutputMw, double OutputMvar, double VoltagePu, Interval LimitsMw, Interval LimitsMvar)
{
    /// <summary>Null if the file has no costs.</summary>
    public CostCurve? Cost { get; init; }

    /// <summary>Null unless the file prices its reactive output.</summary>
    public CostCurve? ReactiveCost { get; init; }

    public bool OnlyConsumes => LimitsMw.Min < 0 && LimitsMw.Max == 0;

    /// <summary>True for a load that may be curtailed, at a constant power factor. A pump whose reactive limits set none is an ordinary generator.</summary>
    public bool IsDispatchableLoad => OnlyConsumes && (LimitsMvar.Min == 0 || LimitsMvar.Max == 0) && double.IsFinite(LoadMvarPerMw);

    /// <summary>A dispatchable load's MVAr for each MW, which its one reactive limit other than 0 sets.</summary>
    public double LoadMvarPerMw => (LimitsMvar.Min == 0 ? LimitsMvar.Max : LimitsMvar.Min) / LimitsMw.Min;
}
