using System;
using System.IO.Ports;
using Basepoint.Modbus.Wire;
using Basepoint.Runtime;
using nanoFramework.Hardware.Esp32;

namespace Basepoint.Firmware;

internal sealed partial class BoardHost
{
    partial void OpenSerial(Endpoint endpoint, ref IByteStream? stream) => stream = endpoint.Serial == null ? null : new BoardSerial(endpoint.Place, endpoint.Serial);
}

/// <summary>A UART of the ESP32. This is the one file that touches the serial packages, so that all the rest compiles without them.</summary>
internal sealed class BoardSerial : IByteStream
{
    private SerialPort? port;

    public BoardSerial(string name, SerialFormat format)
    {
        try
        {
            // COM1 carries the log.
            bool isThird = name == "COM3";
            if (!isThird && name != "COM2")
            {
                Failure = "a board's serial ports are COM2 and COM3";
                return;
            }

            SetPin(format.RxPin, isThird ? DeviceFunction.COM3_RX : DeviceFunction.COM2_RX);
            SetPin(format.TxPin, isThird ? DeviceFunction.COM3_TX : DeviceFunction.COM2_TX);
            SetPin(format.EnablePin, isThird ? DeviceFunction.COM3_RTS : DeviceFunction.COM2_RTS);
            port = new SerialPort(name, format.Baud, format.Parity == 'e' ? Parity.Even : format.Parity == 'o' ? Parity.Odd : Parity.None, 8, format.StopBits == 2 ? StopBits.Two : StopBits.One);
            port.Mode = format.EnablePin < 0 ? SerialMode.Normal : SerialMode.RS485;
            port.ReadBufferSize = 512;
            port.Open();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Failure = "the serial port does not open; check rxPin and txPin";
        }
    }

    public LinkState State => Failure == null ? LinkState.Open : LinkState.Closed;

    public string? Failure { get; private set; }

    public int Read(byte[] buffer, int start, int count)
    {
        try
        {
            int waiting = port!.BytesToRead;
            return waiting == 0 ? 0 : port.Read(buffer, start, waiting < count ? waiting : count);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Failure = "the serial port cannot be read";
            return -1;
        }
    }

    public bool Write(byte[] frame, int start, int length)
    {
        try
        {
            port!.Write(frame, start, length);
            return true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Failure = "the serial port cannot be written";
            return false;
        }
    }

    public void Close() => port?.Dispose();

    private static void SetPin(int pin, DeviceFunction function)
    {
        if (pin >= 0)
        {
            Configuration.SetPinFunction(pin, function);
        }
    }
}
