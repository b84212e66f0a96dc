namespace Basepoint.Plant.Physics;

/// <summary>A range of outputs.</summary>
internal readonly record struct Band(double LowMw, double HighMw)
{
    public double WidthMw => HighMw - LowMw;

    public double Clamp(double outputMw) => Math.Max(LowMw, Math.Min(HighMw, outputMw));

    public bool Holds(double outputMw, double toleranceMw) => outputMw >= LowMw - toleranceMw && outputMw <= HighMw + toleranceMw;
}
