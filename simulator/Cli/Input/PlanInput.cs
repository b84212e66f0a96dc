using Basepoint.Cli.Frame;
using Basepoint.Model;
using Basepoint.Studies.Planning;
using Basepoint.Studies.Plots;
using Basepoint.Tables.Profiles;

namespace Basepoint.Cli.Input;

/// <summary>Joins a case and its profile into the question of a plan.</summary>
internal static class PlanInput
{
    /// <summary>The columns that a profile may have for this plant.</summary>
    public static SeriesRequest Wanted(Fleet fleet) => new([.. fleet.Renewables.Select(renewable => renewable.Id)], fleet.Ids, fleet.Grid?.Id)
    {
        RatingsMw = fleet.Ids.Zip(fleet.MaxMw).Concat(fleet.Renewables.Select(renewable => (renewable.Id, renewable.MaxMw))).ToDictionary(),
        Currency = fleet.Currency,
    };

    public static Timeline Timeline(this LoadProfile profile) => new(profile.DemandsMw.Length, profile.IntervalMinutes, profile.Times, profile.Starts);

    /// <exception cref="BadInputException">The peak is monthly, and the profile has no dates.</exception>
    public static PlanProblem Problem(CaseSource source, LoadProfile profile)
    {
        Fleet fleet = source.Fleet;
        return new PlanProblem(fleet, profile.IntervalMinutes, profile.DemandsMw)
        {
            AvailableMw = [.. fleet.Renewables.Select(renewable => profile.AvailableMw(renewable.Id))],
            ImportPricePerMwh = Filled(profile.ImportPrice, fleet.Grid?.ImportPricePerMwh ?? 0),
            ExportPricePerMwh = Filled(profile.ExportPrice, fleet.Grid?.ExportPricePerMwh ?? 0),
            UnitMaxMw = IfAny([.. fleet.Ids.Select((id, unit) => Filled(profile.MaxMw(id), fleet.MaxMw[unit]))]),
            CostFactor = IfAny([.. fleet.Ids.Select(id => Filled(profile.CostFactor(id), 1))]),
            PeakPeriod = fleet.Grid is not { PeakIsMonthly: true } ? null
                : Months(profile.Starts ?? throw new BadInputException($"{source.Label}: peakPeriod is \"month\", so the profile needs dates in its time column")),
        };
    }

    private static double[]? Filled(double[]? series, double usual) => series?.Select(value => double.IsNaN(value) ? usual : value).ToArray();

    private static double[]?[]? IfAny(double[]?[] series) => series.Any(one => one is not null) ? series : null;

    private static int[] Months(DateTime[] starts)
    {
        int[] months = new int[starts.Length];
        for (int at = 1; at < starts.Length; at++)
        {
            months[at] = months[at - 1] + ((starts[at].Year, starts[at].Month) == (starts[at - 1].Year, starts[at - 1].Month) ? 0 : 1);
        }

        return months;
    }
}
