using System.Buffers.Binary;
using Basepoint.Modbus.Wire;
using Basepoint.Plant.Physics;

namespace Basepoint.Plant.Modbus.Simulated;

/// <summary>The registers of one simulated resource or meter, as the simulated-* maps have them.</summary>
internal sealed class SimulatedDevice
{
    private const int SetpointAt = 0;

    private readonly byte[] input = new byte[2 * 8];
    private readonly byte[] holding = new byte[2 * 3];
    private bool isAlive;
    private bool runCoil;

    /// <summary>What was written since the plant last looked; null if nothing.</summary>
    public double? SetpointMw { get; set; }

    public bool? RunRequest { get; set; }

    public static byte[] Refuse(int function, int code) => [(byte)(function | FrameReader.ExceptionFlag), (byte)code];

    /// <param name="mw">Null for a dead meter.</param>
    /// <param name="mode">Who drives it.</param>
    /// <param name="isFaulted">True for a set that cannot start.</param>
    /// <param name="millionths">What registers 4 and 5 hold in millionths: a limit or other power in MW, or a share of charge.</param>
    /// <param name="runHours">A set's hour meter.</param>
    public void Show(double? mw, UnitMode mode, bool isFaulted = false, double millionths = 0, double runHours = 0)
    {
        // Only a plant's whole load can be too large for watts.
        int exponent = 0;
        while (Math.Max(Math.Abs(mw ?? 0), millionths) * 1e6 / Math.Pow(10, exponent) > int.MaxValue)
        {
            exponent++;
        }

        isAlive = mw is not null;
        BinaryPrimitives.WriteInt32BigEndian(input, (int)Math.Round((mw ?? 0) * 1e6 / Math.Pow(10, exponent)));
        input[5] = (byte)exponent;
        input[7] = (byte)((mode != UnitMode.Off ? 1 : 0) | (mode != UnitMode.Manual ? 2 : 0) | (isFaulted ? 4 : 0) | (mode == UnitMode.Swing ? 8 : 0));
        BinaryPrimitives.WriteInt32BigEndian(input.AsSpan(8), (int)Math.Round(millionths * 1e6 / Math.Pow(10, exponent)));
        BinaryPrimitives.WriteInt32BigEndian(input.AsSpan(12), (int)Math.Round(runHours * 1000));
    }

    /// <summary>Answers a request, from its function code on. A dead meter's device can still be written to.</summary>
    public byte[] Answer(ReadOnlySpan<byte> request)
    {
        int function = request[0];
        if (function is not (Stretch.Coil or Stretch.Holding or Stretch.Input or Request.WriteCoil or Request.WriteRegister or Request.WriteCoils or Request.WriteRegisters))
        {
            return Refuse(function, Refusal.IllegalFunction);
        }

        bool isSingle = function is Request.WriteCoil or Request.WriteRegister;
        int count = request.Length < 5 ? 0 : isSingle ? 1 : BinaryPrimitives.ReadUInt16BigEndian(request[3..]);
        if (count is 0 or > Request.MostRead || request.Length != function switch { Request.WriteCoils => 7, Request.WriteRegisters => 6 + (2 * count), _ => 5 })
        {
            return Refuse(function, Refusal.IllegalValue);
        }

        int address = BinaryPrimitives.ReadUInt16BigEndian(request[1..]);
        byte[]? table = function == Stretch.Input ? input : function is Stretch.Holding or Request.WriteRegister or Request.WriteRegisters ? holding : null;
        return address + count > (table?.Length / 2 ?? 1) ? Refuse(function, Refusal.IllegalAddress)
            : function == Stretch.Input && !isAlive ? Refuse(function, Refusal.NoAnswerBehindGateway)
            : function == Stretch.Coil ? [Stretch.Coil, 1, (byte)(runCoil ? 1 : 0)]
            : function <= Stretch.Input ? [(byte)function, (byte)(2 * count), .. table.AsSpan(2 * address, 2 * count)]
            : Write(request, address, request[(isSingle ? 3 : 6)..], isCoil: table is null);
    }

    private byte[] Write(ReadOnlySpan<byte> request, int address, ReadOnlySpan<byte> values, bool isCoil)
    {
        if (isCoil)
        {
            RunRequest = runCoil = (values[0] & 1) != 0;
        }
        else
        {
            values.CopyTo(holding.AsSpan(2 * address));
            SetpointMw = address <= SetpointAt + 1 ? BinaryPrimitives.ReadInt32BigEndian(holding) / 1e6 : SetpointMw;
        }

        return request[..5].ToArray();
    }
}
