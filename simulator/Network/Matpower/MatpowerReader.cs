using System.Numerics;
using Basepoint.Formats;
using Basepoint.Network.Model;

namespace Basepoint.Network.Matpower;

/// <summary>Reads a MATPOWER case of version 2.</summary>
internal sealed class MatpowerReader
{
    /// <summary>Fields by which MATPOWER's own optimal power flow takes more constraints or costs.</summary>
    private static readonly string[] Extensions = ["A", "N", "if", "reserves", "softlims"];

    private readonly string label;
    private readonly Scanner scanner;
    private readonly Dictionary<string, Field> fields;
    private readonly Dictionary<int, int> busIndexes = [];
    private readonly List<Bus> buses = [];

    private MatpowerReader(byte[] file, string label)
    {
        this.label = label;
        scanner = new Scanner(file, label);
        fields = Statements.Read(scanner);
    }

    /// <exception cref="InvalidDataException">The file is malformed, or computes. The message names the line.</exception>
    public static PowerNetwork Read(byte[] file, string label) => new MatpowerReader(file, label).Build();

    private static CostCurve ReadCost(TableRow row)
    {
        bool isPolynomial = row.Whole(1, "the model", 1, 2) == 2;
        int count = row.Whole(4, "n", isPolynomial ? 0 : 2, 1_000_000);
        int needed = 4 + (isPolynomial ? count : 2 * count);
        if (needed > row.Length)
        {
            throw row.Fault($"n = {count} needs {needed} columns, and the row has {row.Length}");
        }

        if (isPolynomial)
        {
            return new PolynomialCost([.. Enumerable.Range(0, count).Select(power => row.Number(needed - power, "a coefficient"))]);
        }

        (double Output, double Cost)[] points = [.. Enumerable.Range(0, count).Select(point => (row.Number(5 + (2 * point), "an output"), row.Number(6 + (2 * point), "a cost")))];
        return points.Zip(points.Skip(1)).All(pair => pair.First.Output < pair.Second.Output) ? new PiecewiseCost(points) : throw row.Fault("the outputs of a piecewise-linear cost must rise");
    }

    private static Interval ReadAngleLimits(TableRow row)
    {
        (double min, double max) = row.Length < 13 ? (0, 0) : (row.Limit(12, "angmin"), row.Limit(13, "angmax"));
        return min == 0 && max == 0 ? Interval.Unlimited : new Interval(min <= -360 ? double.NegativeInfinity : min, max >= 360 ? double.PositiveInfinity : max);
    }

    private PowerNetwork Build()
    {
        RefuseOtherVersions();
        Field baseField = Required("baseMVA");
        double baseMva = baseField.Rows is [{ Cells: [> 1e-9 and < 1e9 and var mva] }] ? mva : throw scanner.Fault(baseField.Line, "mpc.baseMVA must be one number above 0");
        Array.ForEach(Table("bus", 13), AddBus);
        TableRow[] generatorRows = Table("gen", 10);
        Generator[] generators = WithCosts([.. generatorRows.Select(ReadGenerator)]);
        Branch[] branches = [.. Table("branch", 11, mayBeEmpty: true).Select(ReadBranch)];
        string? links = fields.ContainsKey("dcline") ? DcLines.AddTo(Table("dcline", DcLines.Columns, mayBeEmpty: true), buses, FindBus) : null;
        return new PowerNetwork(label, baseMva, [.. buses], generators, branches)
        {
            Notes = links is null ? [] : [$"{label}: line {fields["dcline"].Line}: {links}"],
            Omissions = [.. Omissions(), .. Consumers(generators)],
        };
    }

    private void RefuseOtherVersions()
    {
        if (fields.TryGetValue("version", out Field? version) && version is not ({ Text: "2" } or { Rows: [{ Cells: [2] }] }))
        {
            throw scanner.Fault(version.Line, "mpc.version must be '2'");
        }
    }

    private IEnumerable<string> Omissions()
    {
        foreach ((string name, Field field) in fields.Where(entry => Extensions.Contains(entry.Key.Split('.')[0])).DistinctBy(entry => entry.Key.Split('.')[0]))
        {
            yield return $"{label}: line {field.Line}: mpc.{name.Split('.')[0]} is ignored";
        }

        if (fields["gen"].Rows.Find(row => row.Cells is { Length: >= 16 } cells && cells[10] < cells[11]) is { } curved)
        {
            yield return $"{label}: line {curved.Line}: capability curves (Pc1 to Qc2max) are ignored";
        }
    }

    private IEnumerable<string> Consumers(Generator[] generators) =>
        generators.Where(generator => generator is { IsRunning: true, OnlyConsumes: true, IsDispatchableLoad: false }).Take(1)
            .Select(generator => $"{label}: line {generator.Line}: a generator that only consumes has reactive limits that set no power factor, so its MVAr are free within them");

    private Field Required(string name) => fields.GetValueOrDefault(name) ?? throw new InvalidDataException($"{label}: mpc.{name} is missing, which a MATPOWER case of version 2 must have");

    private TableRow[] Table(string name, int leastColumns, bool mayBeEmpty = false)
    {
        Field field = Required(name);
        TableRow[] rows = [.. field.Rows.Select(row => new TableRow(scanner, name, row))];
        if (rows.Length == 0)
        {
            return mayBeEmpty && field.Text is null ? rows : throw scanner.Fault(field.Line, $"mpc.{name} has no rows of numbers");
        }

        // The odd row is the one at fault, even if it comes first.
        int usual = rows.CountBy(row => row.Length).MaxBy(length => length.Value).Key;
        if (Array.Find(rows, row => row.Length != usual) is { } odd)
        {
            throw odd.Fault($"this row has {odd.Length} numbers, and others have {usual}. Blanks and commas both part the cells, so decimals need a point");
        }

        return usual >= leastColumns ? rows : throw rows[0].Fault($"a row needs {leastColumns} numbers, and this has {usual}");
    }

    private void AddBus(TableRow row)
    {
        int number = row.Whole(1, "the bus number", 1);
        if (!busIndexes.TryAdd(number, buses.Count))
        {
            throw row.Fault($"bus {number} was already given on line {buses[busIndexes[number]].Line}");
        }

        var type = (BusType)row.Whole(2, "the type", 1, 4);
        var limitsPu = new Interval(row.Limit(13, "Vmin"), row.Limit(12, "Vmax"));
        buses.Add(new Bus(row.Line, number, type, row.Number(3, "Pd"), row.Number(4, "Qd"), row.Number(5, "Gs"), row.Number(6, "Bs"), row.Number(8, "Vm"), row.Number(9, "Va"), limitsPu));
    }

    private int FindBus(TableRow row, int column) =>
        row.Whole(column, "the bus number", 1) is var number && busIndexes.TryGetValue(number, out int index) ? index : throw row.Fault($"there is no bus {number}");

    private Generator ReadGenerator(TableRow row)
    {
        int bus = FindBus(row, 1);
        var limitsMw = new Interval(row.Limit(10, "Pmin"), row.Limit(9, "Pmax"));
        var limitsMvar = new Interval(row.Limit(5, "Qmin"), row.Limit(4, "Qmax"));
        return new Generator(row.Line, bus, row.Number(8, "the status") > 0 && buses[bus].IsLive, row.Number(2, "Pg"), row.Number(3, "Qg"), row.Number(6, "Vg"), limitsMw, limitsMvar);
    }

    private Generator[] WithCosts(Generator[] generators)
    {
        TableRow[] rows = fields.ContainsKey("gencost") ? Table("gencost", 4, mayBeEmpty: true) : [];
        int count = generators.Length;
        if (rows.Length != 0 && rows.Length != count && rows.Length != 2 * count)
        {
            throw scanner.Fault(fields["gencost"].Line, $"mpc.gencost has {rows.Length} rows for {count} generators; it needs one for each, or two to price reactive power");
        }

        CostCurve[] costs = [.. rows.Select(ReadCost)];
        CostCurve? Reactive(int index) => costs.ElementAtOrDefault(count + index) is { } cost and not PolynomialCost { Coefficients: [] } ? cost : null;
        return [.. generators.Select((generator, index) => generator with { Cost = costs.ElementAtOrDefault(index), ReactiveCost = Reactive(index) })];
    }

    private Branch ReadBranch(TableRow row)
    {
        (int from, int to) = (FindBus(row, 1), FindBus(row, 2));
        bool isClosed = row.Number(11, "the status") != 0 && buses[from].IsLive && buses[to].IsLive;
        var impedancePu = new Complex(row.Number(3, "r"), row.Number(4, "x"));
        (double ratingMva, double ratio) = (row.Limit(6, "rateA"), row.Number(9, "the ratio"));
        string? fault = from == to ? "joins a bus to itself"
            : impedancePu.Magnitude < 1e-12 ? "has no impedance; give it a small x, or merge the buses"
            : ratio < 0 ? $"has the negative ratio {NumberText.Format(ratio)}"
            : ratingMva < 0 ? "has a negative rateA"
            : null;
        return isClosed && fault is not null
            ? throw row.Fault($"the branch from bus {buses[from].Number} to {buses[to].Number} {fault}")
            : new Branch(row.Line, from, to, isClosed, impedancePu, row.Number(5, "b"), ratio == 0 ? 1 : ratio, row.Number(10, "the shift"), ratingMva == 0 ? double.PositiveInfinity : ratingMva, ReadAngleLimits(row));
    }
}
