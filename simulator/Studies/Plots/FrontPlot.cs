using Basepoint.Model;
using Basepoint.Studies.Fronts;
using OxyPlot;
using OxyPlot.Series;

namespace Basepoint.Studies.Plots;

/// <summary>A front's points, with its best compromise and the stretches that have none. No line joins them: what lies between is not known.</summary>
internal static class FrontPlot
{
    public static Chart Draw(string title, string subtitle, Fleet fleet, string pollutant, Front front)
    {
        Chart chart = TradeOffPlot.Frame(title, subtitle, fleet, pollutant);
        chart.AddBoxes("Break in the front", Boxes(isBreak: true), OxyColor.Parse("#CBD2D9"), outline: 4);
        chart.AddBoxes("Left out", Boxes(isBreak: false), OxyColor.Parse("#FBE3B0"), outline: 4);

        OxyColor blue = Chart.Colour(0);
        OxyColor green = Chart.Colour(2);
        chart.AddMarkers("Found", Points(proof => proof is null), MarkerType.Circle, 4.5, blue, blue);
        chart.AddMarkers("Proven", Points(proof => proof is { IsProven: true, IsNonConvex: false }), MarkerType.Circle, 4.5, blue, blue);
        chart.AddMarkers("Proven, non-convex", Points(proof => proof is { IsProven: true, IsNonConvex: true }), MarkerType.Square, 4, green, green);
        chart.AddMarkers("Not proven", Points(proof => proof is { IsProven: false }), MarkerType.Circle, 4.5, OxyColors.White, blue);
        chart.AddMarkers("Best compromise", [At(front.Points[Indicators.Compromise(front.Points)])], MarkerType.Circle, 8, OxyColors.Transparent, Chart.Colour(1));
        return chart;

        IEnumerable<DataPoint> Points(Func<Proof?, bool> isShown) => front.Points.Where(point => isShown(point.Proof)).Select(At);

        IEnumerable<RectangleBarItem> Boxes(bool isBreak) => front.Stretches.Where(stretch => stretch.IsBreak == isBreak)
            .Select(stretch => new RectangleBarItem(stretch.From.FuelCost, stretch.To.Emission, stretch.To.FuelCost, stretch.From.Emission));
    }

    private static DataPoint At(FrontPoint point) => new(point.FuelCost, point.Emission);
}
