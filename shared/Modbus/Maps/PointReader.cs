using System.Collections;
using Basepoint.Formats;
using Basepoint.Modbus.Wire;
using Basepoint.Numerics;

namespace Basepoint.Modbus.Maps;

/// <summary>Reads the point at which a map's cursor stands.</summary>
internal sealed class PointReader(CaseCursor cursor, string name)
{
    private const int LastAddress = 65535;

    private readonly int start = cursor.Object(name);
    private int table;
    private int address;
    private int type = -1;
    private int count = 1;
    private int bit = -1;
    private int scaleAddress = -1;
    private double scale = 1;
    private bool isLowFirst;
    private double[]? missing;

    /// <summary>Those that stand for true, or that are written.</summary>
    private double[]? values;
    private double wearIntervalS;
    private double wearChangeKw;

    public static int Whole(CaseCursor cursor, int low, int high)
    {
        double number = cursor.Number(low, high);
        return number == (int)number ? (int)number : throw cursor.Fault(cursor.Key + " must be a whole number");
    }

    public ReadPoint ToRead(int quantity)
    {
        bool isFlag = Quantity.IsFlag(quantity);
        ReadKeys(isFlag ? ["table", "address", "type", "wordOrder", "missing", "bit", "equals"] : ["table", "address", "type", "wordOrder", "missing", "scale", "scaleAddress", "count"]);
        Require(isFlag || table > Stretch.Discrete, "is a number, so its table must be holding or input");
        Require(bit < 0 || (table > Stretch.Discrete && type != Point.F32 && bit < 16 * Point.Width(type)), "has no bit " + bit + "; bits count from 0 in a register of whole numbers");
        var point = new ReadPoint(quantity, table, address, Registers(count), type, scale, isLowFirst) { Bit = bit, ScaleAddress = scaleAddress, Missing = missing, TrueValues = values };
        for (int index = 0; missing != null && index < missing.Length; index++)
        {
            // Manuals give a sentinel as its bits, whatever the type: 32768 for an s16 means -32768.
            bool isBits = type != Point.F32 && missing[index] > Point.Highest(type) && missing[index] <= Point.Highest(type | 1);
            Require(isBits || point.Fits(missing[index]), "has a missing value that its type cannot hold");
            missing[index] = Point.FromBits(type, isBits ? (long)missing[index] : point.ToBits(missing[index]));
        }

        return point;
    }

    /// <param name="ofSetpoint">Takes a setpoint's marks of wear; null for any other point.</param>
    public Point ToWrite(WritePoints? ofSetpoint)
    {
        ReadKeys(ofSetpoint == null ? ["table", "address", "type", "wordOrder", "scale"] : ["table", "address", "type", "wordOrder", "scale", "flash"]);
        Require(table == Stretch.Holding || (table == Stretch.Coil && name == "heartbeat"), "is written, so its table must be holding" + (name == "heartbeat" ? " or coil" : ""));
        Require(scale > 0 || ofSetpoint != null, "needs a scale above 0");
        if (ofSetpoint != null)
        {
            ofSetpoint.WearIntervalMs = (long)(wearIntervalS * 1000);
            ofSetpoint.WearChangeKw = wearChangeKw;
        }

        return new Point(table, address, Registers(1), type, scale, isLowFirst);
    }

    public FixedWrite ToFixed()
    {
        type = Point.U16;
        ReadKeys(["table", "address", "type", "wordOrder", "value"]);
        Require(table == Stretch.Holding || table == Stretch.Coil, "is written, so its table must be holding or coil");
        Require(values != null || table == Stretch.Coil, "has no \"value\"");
        values ??= [1];
        Require(table == Stretch.Holding || (values.Length == 1 && values[0] is 0 or 1), "is a coil, so its value must be 0 or 1");
        byte[] registers = new byte[2 * Registers(values.Length)];
        Require(registers.Length <= 2 * Request.MostWritten, "writes more than " + Request.MostWritten + " registers");
        var number = new Point(table, address, Point.Width(type), type, 1, isLowFirst);
        for (int index = 0; index < values.Length; index++)
        {
            double value = values[index];
            Require(number.Fits(value) && (type == Point.F32 || value == Real.Floor(value)), "has a value that a " + Point.TypeNames()[type] + " cannot hold");
            number.Put(number.ToBits(value), registers, 2 * index * number.Count);
        }

        return new FixedWrite(table, address, registers);
    }

    public void Require(bool isValid, string otherwise)
    {
        if (!isValid)
        {
            throw cursor.FaultAt(start, name + " " + otherwise);
        }
    }

    private int Registers(int numbers)
    {
        int registers = numbers * Point.Width(type);
        Require(address + registers <= LastAddress + 1, "ends past the last address");
        return registers;
    }

    private void ReadKeys(string[] keys)
    {
        long seen = 0;
        while (cursor.NextKey(keys, ref seen))
        {
            switch (cursor.Key)
            {
                case "table": table = 1 + Choice(Stretch.TableNames()); break;
                case "address": address = Address(); break;
                case "scaleAddress": scaleAddress = Address(); break;
                case "type": type = Choice(Point.TypeNames()); break;
                case "wordOrder": isLowFirst = Choice(["high-first", "low-first"]) == 1; break;
                case "scale": scale = cursor.Within(1e12); break;
                case "bit": bit = Whole(cursor, 0, 31); break;
                case "count": count = Whole(cursor, 1, 16); break;
                case "missing": missing = Numbers(); break;
                case "flash": ReadWear(); break;
                default: values = Numbers(); break;
            }
        }

        cursor.Require(keys, 2, seen, start, name);

        // A scale or word order that fell back on its default would give wrong powers without a word.
        Require(seen >> 32 == (seen & 0xFFFFFFFFL), "has a null; give a value, or leave the key out");
        type = table <= Stretch.Discrete ? Point.U16 : type;
        Require(type >= 0, "has no \"type\"");
        Require(Real.Abs(scale) >= 1e-12, "cannot have a scale of 0");
    }

    private void ReadWear()
    {
        string[] keys = ["minIntervalS", "minChangeKw"];
        int wearStart = cursor.Object("flash");
        long seen = 0;
        while (cursor.NextKey(keys, ref seen))
        {
            wearIntervalS = cursor.Key == keys[0] ? cursor.Number(1, 1e7) : wearIntervalS;
            wearChangeKw = cursor.Key == keys[1] ? cursor.Number(0, 1e9) : wearChangeKw;
        }

        cursor.Require(keys, 1, seen, wearStart, "flash");
    }

    private int Address()
    {
        int meant = cursor.Token == JsonToken.Number && cursor.Json.Number > LastAddress && cursor.Json.Number < 1e6 ? Refusal.FromManualsNumber((int)cursor.Json.Number) : -1;
        return meant < 0 ? Whole(cursor, 0, LastAddress) : throw cursor.Fault("addresses are as sent, from 0; this number of a manual's stands for address " + meant);
    }

    private int Choice(string[] words)
    {
        string given = cursor.Text(), word = Spelling.Fold(given.Trim()), all = "";
        for (int index = 0; index < words.Length; index++)
        {
            if (words[index] == word)
            {
                return index;
            }

            all += (index == 0 ? "" : index == words.Length - 1 ? " or " : ", ") + words[index];
        }

        throw cursor.Fault(cursor.Key + " must be " + all + ", not " + Spelling.Quote(given));
    }

    /// <summary>One number, or a list of them.</summary>
    private double[] Numbers()
    {
        var list = new ArrayList();
        bool isList = cursor.Token == JsonToken.ArrayStart;
        while (isList ? cursor.NextItem() : list.Count == 0)
        {
            list.Add(cursor.Token == JsonToken.True ? 1.0 : cursor.Token == JsonToken.False ? 0.0 : cursor.Within(Point.Highest(Point.F32)));
        }

        Require(list.Count > 0 || cursor.Key == "missing", "has an empty list as its " + cursor.Key);
        double[] numbers = new double[list.Count];
        for (int index = 0; index < numbers.Length; index++)
        {
            numbers[index] = (double)list[index]!;
        }

        return numbers;
    }
}
