using System.Text.Json;
using System.Text.Json.Serialization;
using Basepoint.Formats;
using Basepoint.Studies.Planning;

namespace Basepoint.Tests.Planning.Rig;

internal sealed record PaperCost(double C0 = 0, double C1 = 0, double C2 = 0, double ValveAmplitude = 0, double ValveFrequency = 0);

internal sealed record PaperFuel(double FromMw, double ToMw, PaperCost Cost, Dictionary<string, PaperEmission>? Emissions = null);

internal sealed record PaperEmission(double C0, double C1, double C2);

internal sealed record PaperUnit(string Id, double MinMw, double MaxMw, PaperFuel[] Fuels, bool MayStop = false)
{
    public double? InitialMw { get; init; }

    public double? InitialStateMinutes { get; init; }

    public double? RampUpMwPerH { get; init; }

    public double? RampDownMwPerH { get; init; }

    public double? MaxReserveMw { get; init; }

    public double[][]? ZonesMw { get; init; }

    public double? StartCost { get; init; }

    public double? ColdStartCost { get; init; }

    public double? ColdAfterMinutes { get; init; }

    public double? MinRunMinutes { get; init; }

    public double? MinRestMinutes { get; init; }

    public double? RunCostPerHour { get; init; }
}

internal sealed record PaperBattery(
    string Id, double CapacityMwh, double MaxChargeMw, double MaxDischargeMw, double ChargeEfficiency = 1, double DischargeEfficiency = 1, double MinSocShare = 0,
    double MaxSocShare = 1, double InitialSocShare = 0.5, double? FinalSocShare = null, double WearCostPerMwh = 0, bool FormsGrid = false);

internal sealed record PaperRenewable(string Id, double MaxMw, double CostPerMwh = 0, bool Curtailable = true, double DropShare = 0);

internal sealed record PaperGrid(string Id, double MaxImportMw, double MaxExportMw = 0, double PeakPricePerMw = 0, double PaidPeakMw = 0);

internal sealed record PaperLosses(double[][] B, double[] B0, double B00);

/// <summary>One interval of a profile. The first two lists are by renewable and the others by unit, or null for the case's values.</summary>
internal sealed record PaperRow(double LoadMw, double[] AvailableMw, double ImportPrice = 0, double ExportPrice = 0, double[]? MaxMw = null, double[]? CostFactor = null, int Period = 0);

/// <summary>A case and its profile as plain numbers, which the tests' referee reads without any of the product's code.</summary>
internal sealed record PaperPlant(PaperUnit[] Units)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public int Format { get; init; } = 1;

    public string Name { get; init; } = "paper";

    public double IntervalMinutes { get; init; } = 60;

    public double ReserveMw { get; init; }

    public double ReserveLoadShare { get; init; }

    public double ReserveMinutes { get; init; } = 10;

    public bool CoverLargestUnit { get; init; }

    public PaperBattery[] Batteries { get; init; } = [];

    public PaperRenewable[] Renewables { get; init; } = [];

    public PaperGrid? Grid { get; init; }

    public PaperLosses? Losses { get; init; }

    [JsonIgnore]
    public PaperRow[] Rows { get; init; } = [];

    [JsonIgnore]
    public string Objective { get; init; } = "fuel";

    /// <summary>Reads a case, and a profile in MW with the plain headings.</summary>
    public static PaperPlant Read(string casePath, string profilePath)
    {
        PaperPlant plant = JsonSerializer.Deserialize<PaperPlant>(File.ReadAllBytes(casePath), Json)!;
        string[][] lines = [.. File.ReadLines(profilePath).Select(line => line.Split(','))];
        double Cell(string[] line, string name, double missing = 0) =>
            Array.IndexOf(lines[0], name) is >= 0 and var at && line[at] != "" ? double.Parse(line[at], null) : missing;
        return plant with
        {
            IntervalMinutes = lines[0][0] == "time" ? (DateTimeOffset.Parse(lines[2][0], null) - DateTimeOffset.Parse(lines[1][0], null)).TotalMinutes : plant.IntervalMinutes,
            Rows = [.. lines.Skip(1).Select(line => new PaperRow(
                Cell(line, "load"),
                [.. plant.Renewables.Select(source => Cell(line, source.Id))],
                Cell(line, "importPrice"),
                Cell(line, "exportPrice"),
                [.. plant.Units.Select(unit => Cell(line, unit.Id + ".maxMw", unit.MaxMw))],
                [.. plant.Units.Select(unit => Cell(line, unit.Id + ".costFactor", 1))]))],
        };
    }

    public byte[] ToCase() => JsonSerializer.SerializeToUtf8Bytes(this, Json);

    public PlanProblem ToProblem() => new(CaseReader.Read(ToCase()), IntervalMinutes, Series(row => row.LoadMw))
    {
        AvailableMw = [.. Renewables.Select((_, source) => Series(row => row.AvailableMw[source]))],
        ImportPricePerMwh = Series(row => row.ImportPrice),
        ExportPricePerMwh = Series(row => row.ExportPrice),
        UnitMaxMw = [.. Units.Select((unit, index) => Series(row => row.MaxMw?[index] ?? unit.MaxMw))],
        CostFactor = [.. Units.Select((_, index) => Series(row => row.CostFactor?[index] ?? 1))],
        PeakPeriod = [.. Rows.Select(row => row.Period)],
    };

    public PlanResult Plan(double gap = 1e-3) => PlanSolver.Solve(ToProblem(), new PlanOptions { Objective = Objective, Gap = gap, TimeLimitSeconds = 3600 });

    public override string ToString() => $"{Objective} {JsonSerializer.Serialize(this, Json)} {JsonSerializer.Serialize(Rows, Json)}";

    private double[] Series(Func<PaperRow, double> value) => [.. Rows.Select(value)];
}
