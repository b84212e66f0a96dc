namespace Basepoint.Modbus.Wire;

/// <summary>The exception codes with which a device refuses a request.</summary>
internal static class Refusal
{
    public const int IllegalFunction = 1;
    public const int IllegalAddress = 2;
    public const int IllegalValue = 3;
    public const int Busy = 6;
    public const int NoPath = 10;
    public const int NoAnswerBehindGateway = 11;

    /// <summary>Devices give either code for registers that they lack.</summary>
    public static bool IsOfAddress(int code) => code == IllegalAddress || code == IllegalValue;

    /// <summary>True if the same request may succeed later.</summary>
    public static bool IsPassing(int code) => code == Busy || code == NoPath || code == NoAnswerBehindGateway;

    public static string Explain(int code, Stretch asked) => "exception " + code + " for " + asked.ToString() + ": " + code switch
    {
        IllegalFunction => "illegal function; check the table",
        IllegalAddress => "illegal address; " + AddressHint(asked),
        IllegalValue => "illegal value or count",
        Busy => "the device is busy",
        NoPath or NoAnswerBehindGateway => "the gateway reaches no such device; check the unit id",
        _ => "the device failed",
    };

    /// <summary>The address that a manual's number such as 40001 or 300520 stands for; negative if it is none.</summary>
    public static int FromManualsNumber(int number) =>
        number > 300_000 && number < 500_000 ? (number % 100_000) - 1 : number > 30_000 && number < 50_000 ? (number % 10_000) - 1 : -1;

    private static string AddressHint(Stretch asked)
    {
        int meant = FromManualsNumber(asked.Address);
        return "addresses count from 0, so a manual that counts from 1 is one higher, and its "
            + (meant >= 0 ? asked.Address + " is address " + meant : "4xxxx numbers are 40001 higher");
    }
}
