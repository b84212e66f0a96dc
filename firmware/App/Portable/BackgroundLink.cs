using System;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>Fits a blocking MQTT client to the controller's link: it connects on a thread of its own, so that the controller can give up.</summary>
internal sealed class BackgroundLink(IBoard board) : ISlowLink
{
    private Attempt? current;
    private Attempt? latest;
    private int packetLimitBytes;

    public LinkState State => current == null ? LinkState.Closed : current.State;

    /// <summary>M2Mqtt's threads close the connection without a word when the heap runs out.</summary>
    public string? Failure => current == null ? null : current.Failure ?? (board.FreeHeapBytes < HeapNeeds.LeastFreeBytes ? ErrorText.OutOfMemory : null);

    /// <summary>A TLS handshake stops the whole interpreter until it ends, so it is begun only with a broker that has just answered.</summary>
    public bool UsesTls { get; set; }

    /// <summary>How many connections have ended for want of heap.</summary>
    public int Shortages { get; set; }

    public void Open(string clientId, string willTopic, string willText, MessageHandler received)
    {
        Close(false);

        // Each attempt holds a thread and a socket, and the board has few of either.
        if (latest is { IsConnecting: true })
        {
            throw new InvalidOperationException("the last attempt to connect has not ended");
        }

        try
        {
            var attempt = new Attempt(board.NewSession(), UsesTls ? board : null, received);
            long freeBytes = board.FreeHeapBytes;
            attempt.Session.LimitQueue(HeapNeeds.QueueLimit(freeBytes));

            // A later connection may be made while a fleet is loading.
            packetLimitBytes = packetLimitBytes > 0 ? packetLimitBytes : HeapNeeds.PacketLimit(freeBytes);
            attempt.Session.LimitPacket(packetLimitBytes);
            board.RunInBackground(() => attempt.Connect(clientId, willTopic, willText));
            current = latest = attempt;
        }
        catch (OutOfMemoryException)
        {
            Shortages++;
            throw;
        }
    }

    public bool TrySubscribe(string[] topics, bool atLeastOnce)
    {
        if (State != LinkState.Open)
        {
            return false;
        }

        current!.Session.Subscribe(topics, atLeastOnce);
        return true;
    }

    public bool TryUnsubscribe(string[] topics)
    {
        if (State != LinkState.Open)
        {
            return false;
        }

        current!.Session.Unsubscribe(topics);
        return true;
    }

    public void Hold(bool isHeld)
    {
        if (State == LinkState.Open)
        {
            current!.Session.Hold(isHeld);
        }
    }

    public int MaxMessagesPerS(int meterCount, int cycleMs) => BoardPace.MaxMessagesPerS(meterCount, cycleMs);

    public bool TryPublish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain)
    {
        if (State != LinkState.Open)
        {
            return false;
        }

        try
        {
            // QoS 0 may be lost. Giving up the connection would cost setpoints, and the next one would begin with the same message.
            if (Copy(payload, length, mayFail: !atLeastOnce && length >= ParcelPost.LeastBytes) is not byte[] copy)
            {
                board.Log("Too little heap to publish " + topic);
                return true;
            }

            current!.Session.Publish(topic, copy, atLeastOnce, retain);
            return true;
        }
        catch (Exception error)
        {
            current!.Failure = ErrorText.Of(error);
            return false;
        }
    }

    public void Close(bool politely)
    {
        Shortages += Failure == ErrorText.OutOfMemory ? 1 : 0;
        Attempt? attempt = current;
        current = null;
        attempt?.Abandon(politely);
    }

    private static byte[]? Copy(byte[] payload, int length, bool mayFail)
    {
        try
        {
            byte[] copy = new byte[length];
            Array.Copy(payload, copy, length);
            return copy;
        }
        catch (OutOfMemoryException) when (mayFail)
        {
            return null;
        }
    }

    private sealed class Attempt(IMqttSession session, IBoard? prober, MessageHandler received)
    {
        private readonly object gate = new();
        private bool isAbandoned;

        public IMqttSession Session => session;

        public bool IsConnecting { get; private set; } = true;

        public string? Failure { get; set; }

        public LinkState State => IsConnecting ? LinkState.Opening : session.IsConnected ? LinkState.Open : LinkState.Closed;

        public void Connect(string clientId, string willTopic, string willText)
        {
            try
            {
                if (prober != null && !prober.BrokerAnswers())
                {
                    throw new LinkFault(LinkStage.SilentPort, 0);
                }

                session.Connect(clientId, willTopic, willText, Receive);
                Failure = Refusal(session.RefusalCode);
            }
            catch (Exception error)
            {
                Failure = Refusal(session.RefusalCode) ?? ErrorText.Of(error);
            }

            bool isUnwanted;
            lock (gate)
            {
                IsConnecting = false;
                isUnwanted = isAbandoned;
            }

            if (isUnwanted)
            {
                session.Dispose();
            }
        }

        public void Abandon(bool politely)
        {
            lock (gate)
            {
                isAbandoned = true;
            }

            try
            {
                if (politely && State == LinkState.Open)
                {
                    session.Disconnect();
                }
            }
            finally
            {
                // Closing the socket also ends a Connect that still waits on it.
                session.Dispose();
            }
        }

        private void Receive(string topic, byte[]? payload, int length, bool retained)
        {
            if (!isAbandoned)
            {
                received(topic, payload, payload != null && PacketGate.WasCut(payload) ? MessageRouter.CutShort : length, retained);
            }
        }

        private static string? Refusal(int returnCode) => returnCode switch
        {
            0 => null,
            1 => "the broker does not speak MQTT 3.1.1",
            2 => "the broker refused broker.clientId",
            3 => "the broker is unavailable",
            4 or 5 => "the broker refused broker.user or broker.password",
            _ => "the broker refused the connection with code " + returnCode.ToString(),
        };
    }
}
