using System;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>Keeps the board on the network and, because TLS checks a certificate's dates, gets the time first.</summary>
internal sealed class NetworkKeeper(IBoard board, IMessageLink link, PlantConfig config)
{
    private const int HopelessAfterMs = 15 * 60 * 1000;
    private const int TimeRetryMs = 30 * 1000;
    private const int TimeRefreshMs = 24 * 60 * 60 * 1000;

    /// <summary>Asking the board for its address costs as much as a meter's message.</summary>
    private const int AddressLookGapMs = 1000;

    /// <summary>False until the network is joined with the keys in force: a board may wake up on one that it has stored itself.</summary>
    private bool isJoined;
    private bool hasBeenOnline;
    private long onlineAtMs;
    private long askForTimeAtMs;
    private string? lastComplaint;

    /// <summary>True once a network that had worked has been gone so long that the fault may be the board's own.</summary>
    public bool IsHopeless => hasBeenOnline && board.MonotonicMs - onlineAtMs > HopelessAfterMs;

    /// <summary>Whether the broker can be tried. While the network is down it blocks for one attempt to join.</summary>
    public bool Ensure()
    {
        if (isJoined && lastComplaint == null && board.MonotonicMs - onlineAtMs < AddressLookGapMs)
        {
            return true;
        }

        if (!(isJoined && board.IsOnline) && !Join())
        {
            return false;
        }

        hasBeenOnline = true;
        onlineAtMs = board.MonotonicMs;
        AskForTimeWhenDue();
        if (config.Broker.UsesTls && board.UnixTimeMs == 0)
        {
            return Complain("Waiting for the time, which TLS needs. Without internet, set ntp.host.");
        }

        lastComplaint = null;
        return true;
    }

    /// <summary>Makes <see cref="Ensure"/> join again, with the keys then in force.</summary>
    public void Leave()
    {
        isJoined = false;
        lastComplaint = null;
    }

    private bool Join()
    {
        // What is still queued would arrive late once the network is back.
        link.Close(false);
        if (lastComplaint == null)
        {
            board.Log("Joining the network.");
        }

        JoinResult result = board.JoinNetwork();
        isJoined = result == JoinResult.Joined;
        if (isJoined)
        {
            board.Log("Joined the network.");
        }

        return isJoined || Complain("No network: " + Cause(result) + ". Trying again.");
    }

    private string Cause(JoinResult result) =>
        config.UsesEthernet ? "Ethernet gave no address; check the cable and DHCP"
        : config.WifiSsid == null ? "nf.config has no wifi.ssid, and the board's own Wi-Fi settings gave no address"
        : "Wi-Fi " + config.WifiSsid + result switch
        {
            JoinResult.NotInRange => " is not in range; check wifi.ssid, and that it is on 2.4 GHz",
            JoinResult.Refused => " refused wifi.password",
            JoinResult.NoAddress => " gave no address; check its DHCP server",
            _ => " could not be joined; check wifi.password and the signal",
        };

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
