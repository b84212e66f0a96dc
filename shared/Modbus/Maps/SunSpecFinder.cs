using Basepoint.Modbus.Wire;
using Basepoint.Model;

namespace Basepoint.Modbus.Maps;

/// <summary>Walks a SunSpec device's list of models, one request at a time, and makes its map. Offsets count from a model's id, as in sunspec/models.</summary>
internal sealed class SunSpecFinder
{
    public const string NothingFound = "it has no SunSpec model with its power, from 40000, 0 or 50000";

    private const int MarkerHigh = ('S' << 8) | 'u';
    private const int MarkerLow = ('n' << 8) | 'S';
    private const int MostModels = 200;

    /// <summary>The id, address and length of each model so far.</summary>
    private int[] models = new int[0];
    private bool isWalking;

    /// <summary>What to read next; null at the end.</summary>
    public Stretch? Next { get; private set; } = new(Stretch.Holding, 40000, 2);

    /// <summary>Takes the two registers that were asked for.</summary>
    public void Take(byte[] bytes, int at)
    {
        int id = (bytes[at] << 8) | bytes[at + 1], length = (bytes[at + 2] << 8) | bytes[at + 3], address = Next!.Address;
        if (isWalking ? id == 0xFFFF || id == 0 || address + length + 2 > 65536 || models.Length == 3 * MostModels : id != MarkerHigh || length != MarkerLow)
        {
            Pass();
            return;
        }

        if (isWalking)
        {
            int[] more = new int[models.Length + 3];
            models.CopyTo(more, 3);
            more[0] = id;
            more[1] = address;
            more[2] = length;
            models = more;
            address += length;
        }

        isWalking = true;
        Next = address + 4 <= 65536 ? new Stretch(Stretch.Holding, address + 2, 2) : null;
    }

    /// <summary>Goes on after a refused address: to the next base, or to the end of a list that lacks its end mark.</summary>
    public void Pass() => Next = isWalking || Next!.Address == 50000 ? null : new Stretch(Stretch.Holding, Next.Address == 0 ? 50000 : 0, 2);

    /// <summary>The map for a device in this use; null if no model has its power. The grid stands for any meter.</summary>
    public RegisterMap? ToMap(ResourceKind use)
    {
        var map = new RegisterMap();
        if ((use == ResourceKind.Grid ? MeterPower() ?? InverterPower() : InverterPower() ?? MeterPower()) is not ReadPoint power)
        {
            return null;
        }

        map.Add(power);
        if (use == ResourceKind.Battery && (Charge(713, 4, 8) ?? Charge(802, 11, 56) ?? Charge(124, 8, 22)) is ReadPoint charge)
        {
            map.Add(charge);
        }

        int controls = Find(704, 704, 55), immediate = Find(123, 123, 23);
        if (use == ResourceKind.Renewable && controls >= 0)
        {
            AddSetpoint(map, Number(controls + 15, Point.U16, 1), Number(controls + 18, Point.U32, 1), controls + 54, controls + 14, [0, 1]);
        }
        else if (use == ResourceKind.Renewable && immediate >= 0)
        {
            AddSetpoint(map, Number(immediate + 5, Point.U16, 1), Number(immediate + 7, Point.U16, 1), immediate + 23, immediate + 9, [0, 1]);
        }
        else if (use != ResourceKind.Grid && controls >= 0)
        {
            // Enabled, and in the mode that takes watts.
            AddSetpoint(map, Number(controls + 24, Point.S32, 0.001), Number(controls + 31, Point.U32, 1), controls + 55, controls + 22, [0, 1, 0, 1]);
        }

        return map;
    }

    private static Point Number(int address, int type, double scale) => new(Stretch.Holding, address, Point.Width(type), type, scale, false);

    private static void AddSetpoint(RegisterMap map, Point setpoint, Point timer, int exponentAddress, int enableAddress, byte[] enabled)
    {
        map.Add(new ReadPoint(Quantity.SetpointExponent, Stretch.Holding, exponentAddress, 1, Point.S16, 1, false));
        map.Writes = new WritePoints { Setpoint = setpoint, IsPercent = setpoint.Type == Point.U16, RevertTimer = timer, Enable = [new FixedWrite(Stretch.Holding, enableAddress, enabled)] };
    }

    private ReadPoint? InverterPower() => Watts(701, 701, 10, 116) ?? Watts(101, 103, 14, 15) ?? FloatWatts(111, 113, 22);

    private ReadPoint? MeterPower() => Watts(201, 204, 18, 22) ?? FloatWatts(211, 214, 28);

    private ReadPoint? Watts(int firstId, int lastId, int offset, int scaleOffset) => Find(firstId, lastId, scaleOffset) is int model and >= 0
        ? new ReadPoint(Quantity.Kw, Stretch.Holding, model + offset, 1, Point.S16, 0.001, false) { ScaleAddress = model + scaleOffset, Missing = [-32768] }
        : null;

    private ReadPoint? FloatWatts(int firstId, int lastId, int offset) =>
        Find(firstId, lastId, offset + 1) is int model and >= 0 ? new ReadPoint(Quantity.Kw, Stretch.Holding, model + offset, 2, Point.F32, 0.001, false) : null;

    private ReadPoint? Charge(int id, int offset, int scaleOffset) => Find(id, id, scaleOffset) is int model and >= 0
        ? new ReadPoint(Quantity.SocPercent, Stretch.Holding, model + offset, 1, Point.U16, 1, false) { ScaleAddress = model + scaleOffset, Missing = [65535] }
        : null;

    /// <summary>The address of the first of these models that is long enough to have the offset, or -1.</summary>
    private int Find(int firstId, int lastId, int lastOffset)
    {
        int at = models.Length - 3;
        while (at >= 0 && (models[at] < firstId || models[at] > lastId || models[at + 2] + 2 <= lastOffset))
        {
            at -= 3;
        }

        return at < 0 ? -1 : models[at + 1];
    }
}
