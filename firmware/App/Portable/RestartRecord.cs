using System;
using Basepoint.Formats;

namespace Basepoint.Firmware;

/// <summary>Carries the reason for a restart across it, and counts restarts in a row. Flash is written around such a restart only.</summary>
internal sealed class RestartRecord
{
    private const string FileName = "restart";
    private const string NotOurs = "power-on or reset";

    // The file is this version, the count as one digit, and the reason. An empty one means that there was no restart.
    private const byte Version = (byte)'1';
    private const int HeaderBytes = 2;

    private readonly IBoard board;

    public RestartRecord(IBoard board)
    {
        this.board = board;
        try
        {
            byte[]? saved = board.ReadFile(FileName);
            if (saved != null && saved.Length > HeaderBytes && saved[0] == Version && saved[1] >= '0' && saved[1] <= '9')
            {
                InARow = saved[1] - '0';
                LastReason = Utf8.Decode(saved, HeaderBytes, saved.Length - HeaderBytes);

                // Emptied at once, so that the next power cut is not taken for this restart.
                board.WriteFile(FileName, new byte[0]);
            }
        }
        catch (Exception error)
        {
            board.Log("The reason for the last restart is unreadable: " + ErrorText.Of(error));
        }
    }

    public string LastReason { get; } = NotOurs;

    /// <summary>Restarts since the application last ran well for a while.</summary>
    public int InARow { get; set; }

    /// <returns>False if flash would not take it.</returns>
    public bool TrySave(string reason) => TrySave(reason, InARow < 9 ? InARow + 1 : 9);

    /// <summary>For a restart that was asked for. It ends the row.</summary>
    public void SaveCommanded() => TrySave("command", 0);

    private bool TrySave(string reason, int inARow)
    {
        try
        {
            board.WriteFile(FileName, Utf8.Encode(((char)Version).ToString() + inARow.ToString() + reason));
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }
}
