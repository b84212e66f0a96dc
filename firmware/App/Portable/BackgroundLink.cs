using System;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>Fits a blocking MQTT client to the controller's link: it connects on a thread of its own, so that the controller can give up.</summary>
internal sealed class BackgroundLink(IBoard board) : IMessageLink
{
    // Asking for the free heap collects garbage, which a setpoint is not worth.
    private const int LargeMessageBytes = 2048;

    private Attempt? current;
    private Attempt? latest;

    public LinkState State => current == null ? LinkState.Closed : current.State;

    public string? Failure => current?.Failure;

    public void Open(string clientId, string willTopic, string willText, MessageHandler received)
    {
        Close(false);

        // Each attempt holds a thread and a socket, and the board has few of either.
        if (latest is { IsConnecting: true })
        {
            throw new InvalidOperationException("the last attempt to connect has not ended");
        }

        var attempt = new Attempt(board.NewSession(), clientId, willTopic, willText, received);
        board.RunInBackground(attempt.Connect);
        current = latest = attempt;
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

    public bool TryPublish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain)
    {
        if (State != LinkState.Open)
        {
            return false;
        }

        // QoS 0 may be lost. Running out of heap would lose the connection too, and the next one would begin with the same message.
        if (!atLeastOnce && length > LargeMessageBytes && board.FreeHeapBytes < HeapNeeds.ToPublish(length))
        {
            board.Log("Too little heap to publish " + topic);
            return true;
        }

        byte[] copy = new byte[length];
        Array.Copy(payload, copy, length);
        current!.Session.Publish(topic, copy, atLeastOnce, retain);
        return true;
    }

    public void Close(bool politely)
    {
        Attempt? attempt = current;
        current = null;
        attempt?.Abandon(politely);
    }

    private sealed class Attempt(IMqttSession session, string clientId, string willTopic, string willText, MessageHandler received)
    {
        private readonly object gate = new();
        private bool isAbandoned;

        public IMqttSession Session => session;

        public bool IsConnecting { get; private set; } = true;

        public string? Failure { get; private set; }

        public LinkState State => IsConnecting ? LinkState.Opening : session.IsConnected ? LinkState.Open : LinkState.Closed;

        public void Connect()
        {
            try
            {
                Failure = Refusal(session.Connect(clientId, willTopic, willText, Receive));
            }
            catch (Exception error)
            {
                Failure = ErrorText.Of(error);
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
                received(topic, payload, length, retained);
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
