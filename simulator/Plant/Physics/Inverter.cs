using Basepoint.Model;

namespace Basepoint.Plant.Physics;

/// <summary>One simulated renewable. It gives what the weather offers, up to its limit.</summary>
internal sealed class Inverter(Renewable figures)
{
    public Renewable Figures => figures;

    public bool IsOff { get; set; }

    public double AvailableMw { get; private set; }

    public double LimitMw { get; set; } = figures.MaxMw;

    public double OutputMw { get; set; }

    public void Meet(double weatherMw)
    {
        AvailableMw = IsOff ? 0 : Math.Min(weatherMw, figures.MaxMw);
        OutputMw = figures.Curtailable ? Math.Clamp(LimitMw, 0, AvailableMw) : AvailableMw;
    }
}
