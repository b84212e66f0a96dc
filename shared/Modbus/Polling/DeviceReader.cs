using Basepoint.Formats;
using Basepoint.Modbus.Maps;
using Basepoint.Modbus.Wire;
using Basepoint.Model;

namespace Basepoint.Modbus.Polling;

/// <summary>Reads all of a device's points once for each cycle. A reading counts only if every point has a value.</summary>
internal sealed class DeviceReader
{
    private const int Idle = -1;

    /// <summary>By <see cref="Quantity"/>.</summary>
    public double[] Values = null!;

    /// <summary>True from the end of a reading until the inbox has it.</summary>
    public bool HasReading;

    /// <summary>Null unless the points are discovered.</summary>
    private readonly Discovery? discovery;
    private Block[] plan = null!;
    private int step = Idle;

    /// <summary>The cycle for which it last began, by when that is due.</summary>
    private long begunForMs = long.MinValue;
    private Trouble? trouble;

    /// <param name="map">The device's.</param>
    /// <param name="use">What the device is to the plant. The grid stands for any meter.</param>
    public DeviceReader(RegisterMap map, ResourceKind use)
    {
        discovery = map.IsSunSpec ? new Discovery(use) : null;
        Adopt(map);
    }

    /// <summary>It has no points until a SunSpec device has been walked.</summary>
    public RegisterMap Map = null!;

    /// <summary>When the last reading began, which is its age.</summary>
    public long BeganMs;

    /// <summary>How long the last whole reading took.</summary>
    public int TookMs;

    public bool IsReading => step != Idle;

    /// <summary>What may be written; null while a SunSpec device's addresses are in doubt.</summary>
    public WritePoints? Writes => discovery?.Finder == null ? Map.Writes : null;

    /// <summary>A reading that took long is not given up for a newer, which might never be ready in time.</summary>
    public bool IsDue(Round round) => begunForMs != round.NextCycleMs && !(HasReading && 4 * TookMs > round.CycleMs);

    public Stretch Next(Round round)
    {
        if (step == Idle)
        {
            step = 0;
            HasReading = false;
            BeganMs = round.NowMs;
            begunForMs = round.NextCycleMs;
        }

        return discovery?.Finder == null ? plan[step] : discovery.Finder.Next!;
    }

    public void Take(byte[] reply, int valuesAt, Assignment key, Round round)
    {
        if (discovery?.Finder is SunSpecFinder finder)
        {
            finder.Take(reply, valuesAt);
            GoOnFinding(finder, key, round);
            return;
        }

        Block block = plan[step];
        ReadPoint[] points = Map.Reads;
        for (int index = block.FirstPoint; index < block.EndPoint; index++)
        {
            ReadPoint point = points[index];
            double value = point.Decode(reply, valuesAt, block.Address);
            if (value == ReadPoint.NoValue)
            {
                if (Fail(Trouble.NoValue, round))
                {
                    Trouble.Log(key, Quantity.Name(point.Quantity) + " has no value at " + point.ToString(), round);
                }

                return;
            }

            Values[point.Quantity] = value;
        }

        if (++step == plan.Length)
        {
            step = Idle;
            HasReading = true;
            TookMs = (int)(round.NowMs - BeganMs);
            if (trouble != null && trouble.IsOver(round))
            {
                trouble = null;
                Trouble.Log(key, "it is read again", round);
            }
        }
    }

    public void Refused(int code, Stretch asked, Assignment key, Round round)
    {
        bool isOfAddress = Refusal.IsOfAddress(code);
        if (isOfAddress && discovery?.Finder is SunSpecFinder finder)
        {
            finder.Pass();
            GoOnFinding(finder, key, round);
        }
        else if (isOfAddress && plan[step].EndPoint - plan[step].FirstPoint > 1)
        {
            // The block may span registers that the device lacks, or be longer than it takes.
            plan = Map.Plan(plan == Map.Plan(RegisterMap.AcrossGaps) ? RegisterMap.Touching : RegisterMap.Apart);
            step = 0;
        }
        else
        {
            if (Fail(code, round))
            {
                Trouble.Log(key, Refusal.Explain(code, asked), round);
            }

            TookMs = (int)(round.NowMs - BeganMs);
            discovery?.Doubt();
        }
    }

    /// <summary>Ends a reading without a result.</summary>
    /// <returns>True if the log should say why.</returns>
    public bool Fail(int cause, Round round)
    {
        step = Idle;
        return (trouble ??= new Trouble()).IsNews(cause, round.NowMs);
    }

    /// <summary>A device that comes back may have restarted with other models. Some keep silent where they have no registers.</summary>
    /// <param name="silences">How many requests in a row had no answer; 0 if the line has closed.</param>
    public void LoseTouch(int silences)
    {
        step = Idle;
        begunForMs = silences > 0 ? begunForMs : long.MinValue;
        if (silences > 0 && discovery?.Finder is SunSpecFinder { Next.Address: 40000 or 0 } finder)
        {
            finder.Pass();
        }
        else if (silences != 1)
        {
            discovery?.Restart();
        }
    }

    private void GoOnFinding(SunSpecFinder finder, Assignment key, Round round)
    {
        if (finder.Next != null)
        {
            return;
        }

        if (finder.ToMap(discovery!.Use) is RegisterMap found)
        {
            discovery.Finder = null;
            BeganMs = round.NowMs;
            found.ConnectPauseMs = Map.ConnectPauseMs;
            found.MostRegisters = Map.MostRegisters;
            Adopt(found);
            discovery.Warn(found, key, round);
            return;
        }

        discovery.Restart();
        if (Fail(Trouble.NoModel, round))
        {
            Trouble.Log(key, SunSpecFinder.NothingFound, round);
        }
    }

    private void Adopt(RegisterMap map)
    {
        int count = 0;
        while (map.Quantities >> count != 0)
        {
            count++;
        }

        Map = map;
        Values = new double[count];
        if (map.Has(Quantity.SetpointExponent))
        {
            // No setpoint is written until it has been read.
            Values[Quantity.SetpointExponent] = ReadPoint.NoValue;
        }

        plan = map.Plan(RegisterMap.AcrossGaps);
    }

    /// <summary>The search for a SunSpec device's points.</summary>
    private sealed class Discovery(ResourceKind use)
    {
        public readonly ResourceKind Use = use;

        /// <summary>Null while the points are known.</summary>
        public SunSpecFinder? Finder = new();

        private bool hasWarned;

        public void Restart() => Finder = new SunSpecFinder();

        public void Doubt() => Finder ??= new SunSpecFinder();

        public void Warn(RegisterMap map, Assignment key, Round round)
        {
            if (!hasWarned && Wiring.Warning(map, Use) is string warning)
            {
                Trouble.Log(key, warning, round);
            }

            hasWarned = true;
        }
    }
}
