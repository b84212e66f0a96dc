using Basepoint.Model;
using OxyPlot;
using OxyPlot.Axes;

namespace Basepoint.Studies.Plots;

/// <summary>The dispatches of one solver's trials.</summary>
internal sealed record TrialCloud(string Solver, IReadOnlyList<(double FuelCost, double Emission)> Trials);

/// <summary>Fuel cost against emission.</summary>
internal static class TradeOffPlot
{
    /// <summary>The axes alone.</summary>
    public static Chart Frame(string title, string subtitle, Fleet fleet, string pollutant)
    {
        var chart = new Chart(title, subtitle);
        chart.AddAxis<LinearAxis>(AxisPosition.Bottom, fleet.Currency is null ? "Fuel cost per hour" : $"Fuel cost, {fleet.Currency}/h");
        chart.AddAxis<LinearAxis>(AxisPosition.Left, $"Emission of {pollutant}, {fleet.EmissionUnit ?? "per hour"}");
        return chart;
    }

    /// <summary>A marker for each trial, and a cross on the optimum if it is known.</summary>
    public static Chart Draw(string title, string subtitle, Fleet fleet, string pollutant, IReadOnlyList<TrialCloud> clouds, (double FuelCost, double Emission)? optimum)
    {
        Chart chart = Frame(title, subtitle, fleet, pollutant);
        for (int index = 0; index < clouds.Count; index++)
        {
            OxyColor colour = Chart.Colour(index);
            IEnumerable<DataPoint> trials = clouds[index].Trials.Select(trial => new DataPoint(trial.FuelCost, trial.Emission));
            chart.AddMarkers(clouds[index].Solver, trials, Chart.Marker(index), 4.5, OxyColor.FromAColor(110, colour), colour);
        }

        if (optimum is { } best)
        {
            chart.AddMarkers("Optimum", [new DataPoint(best.FuelCost, best.Emission)], MarkerType.Plus, 11, Chart.Ink, Chart.Ink);
        }

        return chart;
    }
}
