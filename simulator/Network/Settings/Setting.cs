using Basepoint.Network.Model;

namespace Basepoint.Network.Settings;

/// <summary>A network with the limits that a setting gives it, and the controls that the setting adds.</summary>
internal sealed record Setting(PowerNetwork Network)
{
    /// <summary>The branches whose ratio may be chosen, by index.</summary>
    public IReadOnlyList<(int Branch, Interval Ratios)> Taps { get; init; } = [];

    /// <summary>The buses whose shunt may be chosen in place of the file's Bs, by index.</summary>
    public IReadOnlyList<(int Bus, Interval Mvar)> Capacitors { get; init; } = [];

    /// <summary>The case that supplies the units' curves unless the user names another; null for the file's costs.</summary>
    public string? Units { get; init; }
}
