using System;
using System.Threading;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>What the controller learns about the board, and the board's limits on it.</summary>
internal sealed partial class BoardHost(IBoard board, BackgroundLink link, string restartReason) : Host
{
    /// <summary>More than any plant takes beyond its units, so in effect a board with PSRAM.</summary>
    private const int RoomyBytes = 128 * 1024;
    private const int DrainMs = 200;

    public override long FreeHeapBytes => board.FreeHeapBytes;

    public override string RestartReason => restartReason;

    public override int Entropy => board.Entropy;

    /// <summary>A command is held by the library, copied for the controller, and stored.</summary>
    public override int MaxCommandBytes { get; } = (int)(board.FreeHeapBytes / 8);

    public override bool TakesRemoteSetup => true;

    public override bool JoinsWifi => true;

    /// <summary>Null until nf.config has been read.</summary>
    public NetworkKeeper? Network { get; set; }

    public override void WifiKeysChanged() => Network!.Leave();

    public override void Log(string line) => board.Log(line);

    public override bool TryRunInBackground(ThreadStart work)
    {
        try
        {
            board.RunInBackground(work, givesWay: true);
            return true;
        }
        catch (OutOfMemoryException)
        {
            return false;
        }
    }

    public override string? RefuseText(int textBytes, Fleet inForce)
    {
        long neededBytes = HeapNeeds.ToRead(textBytes, inForce);
        if (board.FreeHeapBytes >= neededBytes)
        {
            return null;
        }

        // That need includes the messages that are under way, so they are let through first.
        link.Hold(true);
        Thread.Sleep(DrainMs);
        string? lack = Lack(neededBytes);
        link.Hold(false);
        return lack;
    }

    public override string? RefuseCase(CaseCensus census, int textBytes, Fleet inForce)
    {
        long growth = HeapNeeds.OfFleet(census.UnitCount, census.FuelCount + census.ZoneCount, census.HasLosses) - BytesOf(inForce);

        // A site's horizon is handed over live, so the old plant stays until the new one is built.
        bool isSite = census.BatteryCount + census.RenewableCount > 0 || census.HasGrid;

        // The headroom grows about as much as the plant. The text, and the thread that asks, will be gone.
        return growth <= 0 && !isSite ? null : Lack((isSite ? HeapNeeds.SiteBytes + BytesOf(inForce) : 0) + (2 * growth) + HeapNeeds.Headroom(inForce) - textBytes - HeapNeeds.ReaderBytes);
    }

    public override bool HasRoomBeside(Fleet fleet) => board.FreeHeapBytes >= RoomyBytes + (2 * BytesOf(fleet));

    public override bool HasHeadroomFor(Fleet fleet, Fleet former)
    {
        // The old fleet with its readings, and the command, are about to be freed. Messages under way must not fail a fleet that is no larger.
        long creditBytes = BytesOf(former) + (BytesOf(fleet) <= BytesOf(former) ? HeapNeeds.ScrapBytes : 0);

        // A plant with advice keeps its solver while its text is written.
        return board.FreeHeapBytes + creditBytes >= HeapNeeds.Headroom(fleet) + (fleet.AnyMayStop ? HeapNeeds.ReaderBytes : 0);
    }

    private static long BytesOf(Fleet fleet) => HeapNeeds.OfFleet(fleet.UnitCount, fleet.Fuels.FromMw.Length + fleet.Zones.FromMw.Length, fleet.Losses != null);

    private string? Lack(long neededBytes)
    {
        long freeBytes = board.FreeHeapBytes;
        return neededBytes <= freeBytes ? null
            : "loading this fleet needs about " + HeapNeeds.Text(neededBytes) + " of heap, and " + HeapNeeds.Text(freeBytes) + " is free; if `basepoint budget` says that it fits, deploy it as a file";
    }
}
