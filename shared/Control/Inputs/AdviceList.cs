namespace Basepoint.Control.Inputs;

/// <summary>The standing advice on which units to start or stop. The horizon writes it.</summary>
internal sealed class AdviceList(int unitCount)
{
    public const byte None = 0;

    /// <summary>A stop that relies on a start. It is not published.</summary>
    public const byte StopLater = 1;
    public const byte Start = 2;
    public const byte Stop = 3;

    public readonly byte[] Action = new byte[unitCount];

    /// <summary>Each published entry's share of what the whole advice saves in the objective; 0 for a start that the plant needs.</summary>
    public readonly double[] SavingPerHour = new double[unitCount];

    /// <summary>How many entries are published.</summary>
    public int Count { get; private set; }

    public static bool IsPublished(byte action) => action == Start || action == Stop;

    public void Set(int unit, byte action)
    {
        Count += (IsPublished(action) ? 1 : 0) - (IsPublished(Action[unit]) ? 1 : 0);
        Action[unit] = action;
        SavingPerHour[unit] = 0;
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
