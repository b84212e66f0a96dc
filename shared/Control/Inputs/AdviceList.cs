namespace Basepoint.Control.Inputs;

/// <summary>The standing advice on which units to start or stop. The horizon writes it.</summary>
internal sealed class AdviceList(int unitCount)
{
    public const byte None = 0;

    /// <summary>A stop that waits for a start. It is not published.</summary>
    public const byte StopLater = 1;
    public const byte Start = 2;
    public const byte Stop = 3;

    /// <summary>A stop that waits until the swing unit has room to take over. It is not published.</summary>
    public const byte StopSoon = 4;

    public readonly byte[] Action = new byte[unitCount];

    /// <summary>Each published entry's share of what the whole advice saves in the objective; 0 for a start that the plant needs.</summary>
    public readonly double[] SavingPerHour = new double[unitCount];

    /// <summary>True for a unit that is being unloaded to stop.</summary>
    public readonly bool[] IsLeaving = new bool[unitCount];

    /// <summary>How many entries are published.</summary>
    public int Count { get; private set; }

    /// <summary>What the swing units should keep free, for the stops that are coming or under way.</summary>
    public double SwingRoomMw { get; set; }

    public static bool IsPublished(byte action) => action == Start || action == Stop;

    public bool IsOnItsWayOut(int unit) => IsLeaving[unit] || Action[unit] == Stop;

    public void Set(int unit, byte action)
    {
        Count += (IsPublished(action) ? 1 : 0) - (IsPublished(Action[unit]) ? 1 : 0);
        SavingPerHour[unit] = Action[unit] == StopSoon && action == Stop ? SavingPerHour[unit] : 0;
        Action[unit] = action;
    }

    /// <summary>Withdraws every entry with this action, or all for <see cref="None"/>.</summary>
    public void Withdraw(byte action)
    {
        for (int unit = 0; unit < Action.Length; unit++)
        {
            if (Action[unit] != None && (action == None || Action[unit] == action))
            {
                Set(unit, None);
            }
        }
    }
}
