namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>Whether a plant's figures can be believed, and if not, why.</summary>
internal enum Freshness
{
    Live,

    /// <summary>Nothing has been heard of the plant.</summary>
    Unheard,

    /// <summary>Only the broker's copy has come, whose age is unknown.</summary>
    Retained,

    /// <summary>The controller has missed three cycles.</summary>
    Silent,

    /// <summary>The controller, or its will, said so.</summary>
    Offline,

    /// <summary>The last message on the state topic was not a state.</summary>
    Unreadable,

    /// <summary>The dashboard is cut off from the broker.</summary>
    NoBroker,
}
