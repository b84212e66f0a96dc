using System.Globalization;

namespace Basepoint.Tests.Planning.Rig;

/// <summary>Seeded plants of a real size, each of a kind that is hard in its own way. No two of their units are equal. HiGHS can model them all.</summary>
internal static class MadeUpPlants
{
    /// <summary>Each kind, with how many units it has.</summary>
    public static readonly Dictionary<string, int> Kinds = new()
    {
        ["timers"] = 4,
        ["cover"] = 6,
        ["capped"] = 5,
        ["ramps"] = 5,
        ["peak"] = 3,
        ["cold"] = 8,
        ["ten"] = 10,
        ["two-batteries"] = 4,
        ["sixteen"] = 16,
    };

    public static PaperPlant Of(string kind, int intervals, double minutes = 60, int seed = 1)
    {
        var random = new Random((100 * seed) + Kinds.Keys.ToList().IndexOf(kind));
        double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 3);
        double meanMw = (kind == "peak" ? 1.4 : kind == "cover" ? 3.2 : 2.6) / Kinds[kind];
        int batteries = kind == "two-batteries" ? 2 : 1;
        PaperUnit[] units = [.. Enumerable.Range(0, Kinds[kind]).Select(index => Unit(index, Math.Round(meanMw * Between(0.6, 1.4), 2)))];
        (double cloud, double wind) = (1, 0.3);
        return new PaperPlant(units)
        {
            IntervalMinutes = minutes,
            ReserveMw = 0.1,
            CoverLargestUnit = kind == "cover",
            Batteries = [.. Enumerable.Range(0, batteries).Select(index => new PaperBattery(
                $"B{index}", Between(1, 3) / batteries, 0.6 / batteries, 0.7 / batteries, Between(0.85, 0.97), 0.95, 0.1, 0.95, WearCostPerMwh: Between(5, 30), FormsGrid: true))],
            Renewables = [new PaperRenewable("Solar", 1.6, DropShare: 0.4), new PaperRenewable("Wind", 0.5, DropShare: 0.3)],
            Grid = kind == "peak" ? new PaperGrid("Grid", 1.3, 0.5, PeakPricePerMw: 300, PaidPeakMw: 0.3) : null,
            Rows = [.. Enumerable.Range(0, intervals).Select(at => Row(at * minutes / 60))],
        };

        PaperUnit Unit(int index, double maxMw)
        {
            double[] edgesMw = [Math.Round(0.3 * maxMw, 3), Math.Round(0.55 * maxMw, 3), Math.Round(0.8 * maxMw, 3), maxMw];
            double price = Between(260, 330) * (kind == "peak" ? 0.4 : 1), cost = price * (edgesMw[0] + (maxMw * Between(0.08, 0.16)));
            var fuels = new PaperFuel[3];
            for (int step = 0; step < fuels.Length; step++)
            {
                double slope = price * Between(0.92, 1.15);
                fuels[step] = new PaperFuel(edgesMw[step], edgesMw[step + 1], new PaperCost(cost - (slope * edgesMw[step]), slope));
                cost += slope * (edgesMw[step + 1] - edgesMw[step]);
            }

            return new PaperUnit($"G{index}", edgesMw[0], maxMw, fuels, MayStop: true)
            {
                InitialMw = index < 0.7 * Kinds[kind] ? edgesMw[1] : 0,
                StartCost = maxMw * Between(10, 40),
                ColdStartCost = kind == "cold" ? maxMw * Between(40, 100) : null,
                ColdAfterMinutes = kind == "cold" ? 240 : null,
                MinRunMinutes = 60 * random.Next(1, 4),
                MinRestMinutes = 30 * random.Next(1, 5),
                RampUpMwPerH = kind == "ramps" ? maxMw * Between(0.2, 0.4) * 60 / minutes : null,
                RampDownMwPerH = kind == "ramps" ? maxMw * Between(0.2, 0.4) * 60 / minutes : null,
                MaxReserveMw = kind == "capped" ? maxMw * Between(0.15, 0.4) : null,
            };
        }

        PaperRow Row(double hour)
        {
            (cloud, wind) = (Math.Clamp(cloud + (Between(-0.2, 0.2) * minutes / 60), 0.2, 1), Math.Clamp(wind + (Between(-0.1, 0.1) * minutes / 60), 0, 0.5));
            double sun = Math.Max(0, -Math.Cos(hour * Math.PI / 12)), price = 110 - (130 * sun * cloud) + (50 * Math.Sin((hour - 4) * Math.PI / 6));
            return new PaperRow(1.15 - (0.3 * Math.Cos((hour - 4) * Math.PI / 12)) + (0.15 * Math.Sin((hour - 4) * Math.PI / 6)) + Between(-0.05, 0.05), [1.6 * sun * cloud, wind], price, price - 35);
        }
    }

    /// <summary>A plant's profile as a file's lines.</summary>
    public static IEnumerable<string> ToCsv(PaperPlant plant) => plant.Rows
        .Select(row => (double[])[row.LoadMw, .. row.AvailableMw, .. plant.Grid is null ? [] : new[] { row.ImportPrice, row.ExportPrice }])
        .Select(cells => string.Join(',', cells.Select(cell => cell.ToString("0.###############", CultureInfo.InvariantCulture))))
        .Prepend("load,Solar,Wind" + (plant.Grid is null ? "" : ",importPrice,exportPrice"));
}
