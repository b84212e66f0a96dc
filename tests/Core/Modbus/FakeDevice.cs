namespace Basepoint.Tests.Modbus;

/// <param name="AtMs">When it reached the device.</param>
/// <param name="Client">Which controller sent it, from 0.</param>
/// <param name="Function">Its function code.</param>
/// <param name="Address">Its first address.</param>
/// <param name="Count">How many registers or bits it is for.</param>
/// <param name="Values">What it writes.</param>
internal sealed record Heard(long AtMs, int Client, int Function, int Address, int Count, int[] Values)
{
    public bool IsWrite => Function > 4;
}

/// <summary>A Modbus server that has only the registers that a test gives it. It shares no code with the client.</summary>
internal sealed class FakeDevice
{
    public Dictionary<int, int> Holding { get; } = [];

    public Dictionary<int, int> Input { get; } = [];

    public Dictionary<int, int> Coils { get; } = [];

    public List<Heard> Requests { get; } = [];

    public IEnumerable<Heard> Writes => Requests.Where(request => request.IsWrite);

    public int DelayMs { get; set; } = 15;

    public bool IsDead { get; set; }

    /// <summary>True to read 0 from registers that it lacks, instead of refusing.</summary>
    public bool FillsGaps { get; set; }

    public int[] Functions { get; set; } = [1, 2, 3, 4, 5, 6, 15, 16];

    /// <summary>Called with each request, before it is answered.</summary>
    public Action<Heard>? Hearing { get; set; }

    public static void Put32(Dictionary<int, int> table, int address, long value) => (table[address], table[address + 1]) = ((int)(value >> 16) & 0xFFFF, (int)value & 0xFFFF);

    public IEnumerable<Heard> WritesTo(int address) => Writes.Where(write => write.Address == address);

    /// <summary>From the function code on.</summary>
    public byte[] Answer(byte[] request, long nowMs, int client)
    {
        int Word(int at) => (request[at] << 8) | request[at + 1];
        int function = request[0], address = Word(1), count = function is 5 or 6 ? 1 : Word(3);
        int[] values = function switch
        {
            5 => [Word(3) / 0xFF00],
            6 => [Word(3)],
            15 => [request[6]],
            16 => [.. Enumerable.Range(0, count).Select(index => Word(6 + (2 * index)))],
            _ => [],
        };
        Requests.Add(new Heard(nowMs, client, function, address, count, values));
        Hearing?.Invoke(Requests[^1]);
        Dictionary<int, int> table = function is 1 or 2 or 5 or 15 ? Coils : function == 4 ? Input : Holding;
        int[] addresses = [.. Enumerable.Range(address, count)];
        int refusal = !Functions.Contains(function) ? 1 : count > 125 ? 3 : !FillsGaps && !addresses.All(table.ContainsKey) ? 2 : 0;
        if (refusal > 0)
        {
            return [(byte)(function | 0x80), (byte)refusal];
        }

        foreach ((int at, int value) in addresses.Zip(values))
        {
            table[at] = value;
        }

        byte[] data = function <= 2
            ? [.. addresses.Chunk(8).Select(bits => (byte)bits.Select((at, place) => table.GetValueOrDefault(at) << place).Sum())]
            : [.. addresses.SelectMany(at => new[] { (byte)(table.GetValueOrDefault(at) >> 8), (byte)table.GetValueOrDefault(at) })];
        return function <= 4 ? [(byte)function, (byte)data.Length, .. data] : request[..5];
    }
}
