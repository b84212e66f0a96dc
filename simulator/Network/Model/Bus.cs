namespace Basepoint.Network.Model;

/// <summary>Numbered as in a MATPOWER file.</summary>
internal enum BusType
{
    Pq = 1,
    Pv = 2,
    Slack = 3,
    Isolated = 4,
}

/// <summary>A bus, as one row of its file gives it.</summary>
/// <param name="Line">Where the file has it.</param>
/// <param name="Number">Its label.</param>
/// <param name="Type">As written. What a flow makes of it depends on its generators.</param>
/// <param name="LoadMw">The active load.</param>
/// <param name="LoadMvar">The reactive load.</param>
/// <param name="ShuntMw">Drawn at 1 pu.</param>
/// <param name="ShuntMvar">Injected at 1 pu.</param>
/// <param name="VoltagePu">Where a flow starts.</param>
/// <param name="AngleDeg">Where a flow starts; a slack bus keeps it.</param>
/// <param name="LimitsPu">Of the voltage.</param>
internal sealed record Bus(int Line, int Number, BusType Type, double LoadMw, double LoadMvar, double ShuntMw, double ShuntMvar, double VoltagePu, double AngleDeg, Interval LimitsPu)
{
    public bool IsLive => Type != BusType.Isolated;
}
