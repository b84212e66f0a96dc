using System;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>Keeps the board on the network and, because TLS checks a certificate's dates, gets the time first.</summary>
internal sealed class NetworkKeeper(IBoard board, IMessageLink link, bool needsTime)
{
    private const int HopelessAfterMs = 15 * 60 * 1000;
    private const int TimeRetryMs = 30 * 1000;
    private const int TimeRefreshMs = 24 * 60 * 60 * 1000;

    private bool hasBeenOnline;
    private long onlineAtMs;
    private long askForTimeAtMs;
    private string? lastComplaint;

    /// <summary>True once a network that had worked has been gone so long that the fault may be the board's own.</summary>
    public bool IsHopeless => hasBeenOnline && board.MonotonicMs - onlineAtMs > HopelessAfterMs;

    /// <summary>Whether the broker can be tried. While the network is down it blocks for one attempt to join.</summary>
    public bool Ensure()
    {
        if (!board.IsOnline)
        {
            // What is still queued would arrive late once the network is back.
            link.Close(false);
            string? failure = board.JoinNetwork();
            if (failure != null)
            {
                return Complain("No network: " + failure + ". Trying again.");
            }

            board.Log("Joined the network.");
        }

        hasBeenOnline = true;
        onlineAtMs = board.MonotonicMs;
        AskForTimeWhenDue();
        if (needsTime && board.UnixTimeMs == 0)
        {
            return Complain("Waiting for the time, which TLS needs. Without internet, set ntp.host.");
        }

        lastComplaint = null;
        return true;
    }

    private void AskForTimeWhenDue()
    {
        if (board.MonotonicMs < askForTimeAtMs)
        {
            return;
        }

        // The wait for an answer must not delay the cycle, and the answer only labels messages.
        askForTimeAtMs = board.MonotonicMs + (board.UnixTimeMs == 0 ? TimeRetryMs : TimeRefreshMs);
        board.RunInBackground(AskForTime);
    }

    private void AskForTime()
    {
        try
        {
            board.AskForTime();
        }
        catch (Exception error)
        {
            board.Log("No time from ntp.host: " + ErrorText.Of(error));
        }
    }

    private bool Complain(string complaint)
    {
        if (complaint != lastComplaint)
        {
            board.Log(complaint);
        }

        lastComplaint = complaint;
        return false;
    }
}
