using Basepoint.Formats;

namespace Basepoint.Modbus.Wire;

/// <summary>A host and port, or a serial port, and how frames are sent there.</summary>
internal sealed class Endpoint
{
    /// <summary>True for frames with a CRC, false for those with a transaction id.</summary>
    public bool IsRtu;

    /// <summary>A host's name or address, or a serial port's name.</summary>
    public string Place = "";

    /// <summary>0 for a serial port.</summary>
    public int Port;
    public int TimeoutMs;

    /// <summary>Null for a network connection.</summary>
    public SerialFormat? Serial;

    public bool IsAt(Endpoint other) => Port == other.Port && (Serial == null ? Spelling.Fold(Place) == Spelling.Fold(other.Place) : Place == other.Place);

    public bool IsSetLike(Endpoint other) =>
        IsRtu == other.IsRtu && (Serial == null || (Serial.Baud == other.Serial!.Baud && Serial.Parity == other.Serial.Parity && Serial.StopBits == other.Serial.StopBits));
}

/// <summary>A serial port's settings. The defaults are those of the Modbus standard.</summary>
internal sealed class SerialFormat
{
    public int Baud = 19200;

    /// <summary>The first letter of none, even or odd.</summary>
    public char Parity = 'e';
    public int StopBits = 1;

    /// <summary>A board's pins, as GPIO numbers: receive, transmit, and the RS-485 driver's enable. Negative if not given.</summary>
    public int RxPin = -1, TxPin = -1, EnablePin = -1;

    /// <summary>The silence that ends a frame: three and a half characters, and at least 2 ms.</summary>
    public int GapMs => 2 + (38_500 / Baud);
}
