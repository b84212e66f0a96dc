using System.Collections;
using Basepoint.Formats;
using Basepoint.Modbus.Wire;

namespace Basepoint.Modbus.Maps;

/// <summary>Reads a map file.</summary>
internal sealed class MapReader
{
    public const int MaxBytes = 64 * 1024;

    private readonly RegisterMap map = new();
    private readonly CaseCursor cursor;

    /// <summary>Each point that is written, and then its name, to find two that share a register.</summary>
    private readonly ArrayList written = [];

    private MapReader(byte[] utf8) => cursor = new CaseCursor(utf8, 0, utf8.Length);

    /// <exception cref="CaseFormatException">The map is faulty, at the place given.</exception>
    public static RegisterMap Read(byte[] file) =>
        file.Length > MaxBytes ? throw new CaseFormatException("the file is larger than the limit of 64 KB") : new MapReader(TextFile.ToUtf8(file)).ReadMap();

    private RegisterMap ReadMap()
    {
        string[] keys = ["format", "name", "source", "notes", "discover", "maxRegisters", "connectPauseMs", "read", "write"];
        cursor.Next();
        int start = cursor.Object("a map");
        long seen = 0;
        while (cursor.NextKey(keys, ref seen))
        {
            switch (cursor.Key)
            {
                case "format": Require(cursor.Number(0, double.MaxValue) == 1, "this version reads only maps of format 1"); break;
                case "discover": Require(map.IsSunSpec = Spelling.Fold(cursor.Text()) == "sunspec", "discover can only be \"sunspec\""); break;
                case "maxRegisters": map.MostRegisters = PointReader.Whole(cursor, 1, Request.MostRead); break;
                case "connectPauseMs": map.ConnectPauseMs = PointReader.Whole(cursor, 0, 60_000); break;
                case "read": ReadReads(); break;
                case "write": ReadWrites(); break;
                default: cursor.Skip(); break;
            }
        }

        cursor.Next();
        cursor.Require(keys, 1, seen, start, "the map");
        return Fault() is string fault ? throw cursor.FaultAt(start, fault) : map;
    }

    private string? Fault()
    {
        foreach (ReadPoint point in map.Reads)
        {
            if (point.End - point.First > map.MostRegisters)
            {
                return Quantity.Name(point.Quantity) + " needs " + (point.End - point.First) + " registers in one request, and the most is " + map.MostRegisters;
            }
        }

        return map.IsSunSpec ? (map.Reads.Length > 0 || map.Writes != null ? "a map that discovers its points lists none" : null)
            : !map.Has(Quantity.Kw) ? "the map has no \"kw\" in \"read\""
            : null;
    }

    private void ReadReads()
    {
        string[] names = Quantity.Names();
        cursor.Object("read");
        long seen = 0;
        while (cursor.NextKey(names, ref seen))
        {
            int quantity = 0;
            while (names[quantity] != cursor.Key)
            {
                quantity++;
            }

            map.Add(new PointReader(cursor, cursor.Key).ToRead(quantity));
        }
    }

    private void ReadWrites()
    {
        string[] names = ["kw", "percent", "revertS", "heartbeat", "enable", "start", "stop"];
        var writes = new WritePoints();
        int start = cursor.Object("write");
        long seen = 0;
        while (cursor.NextKey(names, ref seen))
        {
            string name = cursor.Key;
            Require(writes.Setpoint == null || (name != "kw" && name != "percent"), "a map writes kw or percent, not both");
            switch (name)
            {
                case "revertS": writes.RevertTimer = ReadNumber(name, null); break;
                case "heartbeat": writes.Heartbeat = ReadNumber(name, null); break;
                case "enable": writes.Enable = ReadFixed(name); break;
                case "start": writes.Start = ReadFixed(name); break;
                case "stop": writes.Stop = ReadFixed(name); break;
                default:
                    writes.Setpoint = ReadNumber(name, writes);
                    writes.IsPercent = name == "percent";
                    break;
            }

            map.Writes = writes;
        }

        string? fault = writes.Setpoint == null && (writes.RevertTimer != null || writes.Enable != null) ? "revertS and enable need a setpoint, kw or percent"
            : writes.WearIntervalMs > 0 && writes.RevertTimer != null ? "a setpoint that wears out cannot be written as often as revertS needs"
            : null;
        if (fault != null)
        {
            throw cursor.FaultAt(start, fault);
        }
    }

    private Point ReadNumber(string name, WritePoints? ofSetpoint)
    {
        var reader = new PointReader(cursor, name);
        Point point = reader.ToWrite(ofSetpoint);
        for (int index = 0; index < written.Count; index += 2)
        {
            var other = (Point)written[index]!;
            reader.Require(
                other.Table != point.Table || other.Address >= point.Address + point.Count || point.Address >= other.Address + other.Count, "shares a register with " + written[index + 1]);
        }

        written.Add(point);
        written.Add(name);
        return point;
    }

    /// <summary>One write, or a list of them.</summary>
    private FixedWrite[] ReadFixed(string name)
    {
        if (cursor.Token != JsonToken.ArrayStart)
        {
            return [new PointReader(cursor, name).ToFixed()];
        }

        var list = new ArrayList();
        while (cursor.NextItem())
        {
            list.Add(new PointReader(cursor, name).ToFixed());
        }

        Require(list.Count > 0, name + " is an empty list");
        return (FixedWrite[])list.ToArray(typeof(FixedWrite));
    }

    private void Require(bool isValid, string otherwise)
    {
        if (!isValid)
        {
            throw cursor.Fault(otherwise);
        }
    }
}
