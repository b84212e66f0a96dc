namespace Basepoint.Runtime;

/// <summary>
/// A link whose client spends so long on each message that a flood must be stopped at the broker. While the meters publish
/// too often, the controller unsubscribes from them between cycles and raises too-many-messages. A link need not have this.
/// </summary>
public interface ISlowLink : IMessageLink
{
    /// <summary>How many meter messages a second the host can take beside its cycles.</summary>
    /// <param name="meterCount">The plant's meters, with the demand.</param>
    /// <param name="cycleMs">The period in force.</param>
    /// <returns>At least 1.</returns>
    int MaxMessagesPerS(int meterCount, int cycleMs);

    /// <summary>The reverse of <see cref="IMessageLink.TrySubscribe"/>, and in order with it.</summary>
    /// <param name="topics">Topic filters, some of which may not be subscribed.</param>
    /// <returns>False if the link is down.</returns>
    bool TryUnsubscribe(string[] topics);
}
