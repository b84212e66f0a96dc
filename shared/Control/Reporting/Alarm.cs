using System;
using System.Collections;

namespace Basepoint.Control.Reporting;

/// <summary>The alarms, one bit each, in the order in which they are published. <see cref="AlarmMonitor"/> raises them.</summary>
internal static class Alarm
{
    // Of the plant.
    public const int StaleDemand = 1 << 0;
    public const int Unmet = 1 << 1;
    public const int BadInput = 1 << 2;
    public const int CheckFailed = 1 << 3;
    public const int MeterMismatch = 1 << 10;

    /// <summary>Of the plant if it has lost its swing unit, and of a swing unit that reads about 0.</summary>
    public const int NoSwing = 1 << 11;

    // Of a site.
    public const int Islanded = 1 << 12;
    public const int NoClock = 1 << 13;

    // Of the plant, and noticed by the runtime.
    public const int Overrun = 1 << 4;
    public const int Duplicate = 1 << 5;
    public const int TooManyMessages = 1 << 15;

    // Of a unit or another resource. SCADA bridges tell these by their bits, from 16 up.
    public const int Stale = 1 << 16;
    public const int NotFollowing = 1 << 17;
    public const int Tripped = 1 << 18;

    /// <summary>Goes with a trip that only the meter shows.</summary>
    public const int Off = 1 << 19;
    public const int Overload = 1 << 20;
    public const int ReversePower = 1 << 21;
    public const int OffButProducing = 1 << 22;
    public const int FailedStart = 1 << 28;
    public const int LockedOut = 1 << 29;

    /// <summary>The lowest alarm of a set.</summary>
    public static int First(int alarms) => alarms & -alarms;

    /// <summary>The codes of a set. It allocates.</summary>
    public static string[] Codes(int alarms)
    {
        var codes = new ArrayList();
        for (; alarms != 0; alarms -= First(alarms))
        {
            codes.Add(Code(First(alarms)));
        }

        return (string[])codes.ToArray(typeof(string));
    }

    public static string Code(int alarm) => alarm switch
    {
        StaleDemand => "stale-demand",
        Unmet => "unmet",
        BadInput => "bad-input",
        CheckFailed => "check-failed",
        MeterMismatch => "meter-mismatch",
        NoSwing => "no-swing",
        Islanded => "islanded",
        NoClock => "no-clock",
        Overrun => "overrun",
        Duplicate => "duplicate",
        TooManyMessages => "too-many-messages",
        Stale => "stale",
        NotFollowing => "not-following",
        Tripped => "tripped",
        Off => "off",
        Overload => "overload",
        ReversePower => "reverse-power",
        OffButProducing => "off-but-producing",
        FailedStart => "failed-start",
        LockedOut => "locked-out",
        _ => throw new ArgumentException("an alarm has no code"),
    };
}
