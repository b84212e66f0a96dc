using System;
using Basepoint.Formats;

namespace Basepoint.Modbus.Wire;

/// <summary>The value of a modbus key, such as tcp://10.0.0.21:502/10.</summary>
internal sealed class DeviceAddress
{
    public readonly Endpoint Endpoint = new();
    public readonly int UnitId;

    private const string Forms = "must be tcp://HOST:PORT/UNIT, rtu-tcp://HOST:PORT/UNIT or rtu://PORT/UNIT?baud=9600&parity=even";

    /// <exception cref="ArgumentException">The message goes on from the key's name, and repeats nothing of the value.</exception>
    public DeviceAddress(string text)
    {
        int schemeEnd = text.IndexOf("://"), queryAt = text.IndexOf('?');
        string scheme = schemeEnd < 0 ? "" : Spelling.Fold(text.Substring(0, schemeEnd));
        Require(scheme is "tcp" or "rtu-tcp" or "rtu" && (queryAt < 0 || queryAt > schemeEnd), Forms);
        string path = text.Substring(schemeEnd + 3, (queryAt < 0 ? text.Length : queryAt) - schemeEnd - 3).TrimEnd('/');
        int slash = path.LastIndexOf('/');
        Require(slash > 0, "must end in the Modbus unit id, as in /1");

        // On a bus, id 0 is a broadcast, which every device obeys and none answers.
        Endpoint.IsRtu = scheme != "tcp";
        UnitId = Whole(path.Substring(slash + 1), Endpoint.IsRtu ? 1 : 0, Endpoint.IsRtu ? 247 : 255, "must end in a Modbus unit id");
        Endpoint.TimeoutMs = Endpoint.IsRtu ? 1000 : 2000;
        Endpoint.Place = path.Substring(0, slash);
        if (scheme == "rtu")
        {
            Endpoint.Serial = new SerialFormat();
            Endpoint.Place = Spelling.Fold(Endpoint.Place).StartsWith("/com") ? Endpoint.Place.Substring(1) : Endpoint.Place;
        }
        else
        {
            ReadHost(Endpoint.Place);
        }

        foreach (string option in queryAt < 0 ? new string[0] : text.Substring(queryAt + 1).Split('&'))
        {
            int equals = option.IndexOf('=');
            ReadOption(equals < 0 ? option : option.Substring(0, equals), Spelling.Fold(option.Substring(equals + 1)));
        }
    }

    private static int Whole(string text, int low, int high, string rule)
    {
        Require(NumberText.TryParse(text, out double number) && number >= low && number <= high && number == (int)number, rule + " from " + low + " to " + high);
        return (int)number;
    }

    private static void Require(bool isValid, string otherwise)
    {
        if (!isValid)
        {
            throw new ArgumentException(otherwise);
        }
    }

    private void ReadHost(string place)
    {
        int colon = place.LastIndexOf(':');
        bool hasPort = colon > place.LastIndexOf(']');
        Endpoint.Port = hasPort ? Whole(place.Substring(colon + 1), 1, 65535, "needs a port") : 502;
        Endpoint.Place = (hasPort ? place.Substring(0, colon) : place).Trim('[', ']');
        Require(Endpoint.Place.Length > 0 && Endpoint.Place.IndexOfAny(['/', '@', ' ']) < 0, Forms);
    }

    private void ReadOption(string name, string value)
    {
        SerialFormat? serial = Endpoint.Serial;
        Require(name == "timeoutMs" || serial != null, "takes only the option timeoutMs on a network");
        switch (name)
        {
            case "timeoutMs": Endpoint.TimeoutMs = Whole(value, 10, 60_000, "needs a timeoutMs"); break;
            case "baud": serial!.Baud = Whole(value, 300, 1_000_000, "needs a baud"); break;
            case "stopBits": serial!.StopBits = Whole(value, 1, 2, "needs stopBits"); break;
            case "rxPin": serial!.RxPin = Whole(value, 0, 63, "needs an rxPin"); break;
            case "txPin": serial!.TxPin = Whole(value, 0, 63, "needs a txPin"); break;
            case "enablePin": serial!.EnablePin = Whole(value, 0, 63, "needs an enablePin"); break;
            default:
                Require(name == "parity", "takes only the options baud, parity, stopBits, timeoutMs, rxPin, txPin and enablePin");
                Require(value is "none" or "even" or "odd" or "n" or "e" or "o", "needs a parity of none, even or odd");
                serial!.Parity = value[0];
                break;
        }
    }
}
