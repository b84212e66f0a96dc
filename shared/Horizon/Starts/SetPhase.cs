namespace Basepoint.Horizon.Starts;

/// <summary>Where a set is on its way from rest to load and back.</summary>
internal enum SetPhase
{
    Resting,

    /// <summary>Asked to start, and not yet on line.</summary>
    Starting,
    Running,

    /// <summary>Handing its load to the others, before it is asked to stop.</summary>
    Unloading,

    /// <summary>Asked to stop, and still on line.</summary>
    Stopping,
}
