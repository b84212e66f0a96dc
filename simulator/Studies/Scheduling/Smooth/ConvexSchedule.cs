using Basepoint.Model;

namespace Basepoint.Studies.Scheduling.Smooth;

/// <summary>States a schedule for <see cref="InteriorPoint"/>, scaled so that outputs and slopes are near 1. Each interval has its outputs, then any reserves.</summary>
internal sealed class ConvexSchedule
{
    private const double Hard = double.PositiveInfinity;

    private readonly ScheduleProblem problem;
    private readonly bool withObjective;
    private readonly int units;
    private readonly int width;
    private readonly double scaleMw;
    private readonly double scalePrice;
    private readonly double missPrice;
    private readonly InteriorPoint program;
    private readonly UnitShape[] shapes;
    private readonly int[] balanceRows;
    private readonly List<(int Cell, int Row, int Sign)> rampRows = [];
    private readonly Objective curves;
    private readonly UnitCurve curve;

    public ConvexSchedule(ScheduleProblem problem, Func<int, int, UnitShape> shape, bool withObjective, double missPrice)
    {
        (this.problem, this.withObjective, units, width) = (problem, withObjective, problem.Units, Width(problem));
        Fleet fleet = problem.Fleet;
        scaleMw = Math.Max(1e-6, fleet.MaxMw.Zip(fleet.MinMw, (maxMw, minMw) => maxMw - minMw).Average());
        double spread = Enumerable.Range(0, units).Average(unit => Math.Abs(problem.ObjectiveAt(0).UnitValue(unit, fleet.MaxMw[unit]) - problem.ObjectiveAt(0).UnitValue(unit, fleet.MinMw[unit])));
        scalePrice = spread > 0 && withObjective ? spread / scaleMw : 1;
        this.missPrice = missPrice;
        curves = new Objective(problem.Fleet);
        curve = new UnitCurve(curves);
        program = new InteriorPoint(problem.Count * width, width);
        shapes = new UnitShape[problem.Count * units];
        balanceRows = new int[problem.Count];
        for (int at = 0; at < problem.Count; at++)
        {
            for (int unit = 0; unit < units; unit++)
            {
                AddUnit(at, unit, shape(at, unit));
            }

            balanceRows[at] = program.AddRow(problem.DemandsMw[at] / scaleMw, -missPrice, missPrice, [.. Enumerable.Range(at * width, units).Select(column => (column, -1.0))]);
            if (width > units)
            {
                AddReserve(at);
            }
        }
    }

    /// <summary>The work grows with the cube of the fleet, and must stay within seconds.</summary>
    public static bool Fits(ScheduleProblem problem) => problem.Count > 0 && problem.Count * Math.Pow(Width(problem), 3) <= 2e9 && problem.Count * (double)Width(problem) <= 1e6;

    /// <summary>True if solving takes about a second at most.</summary>
    public static bool IsQuick(ScheduleProblem problem) => problem.Count * Math.Pow(Width(problem), 3) <= 2e7 && problem.Count * (double)Width(problem) <= 6e4;

    public Guide Solve(Deadline deadline)
    {
        program.Solve(Linearise, deadline);
        double[] prices = new double[shapes.Length];
        foreach ((int cell, int row, int sign) in rampRows)
        {
            prices[cell] += program.Price(row) > 1e-8 ? sign * program.Price(row) * scalePrice : 0;
        }

        return new Guide([.. Enumerable.Range(0, problem.Count).Select(OutputsMw)], prices, prices.Max(Math.Abs) / scalePrice);
    }

    private static int Width(ScheduleProblem problem) => problem.Units * (problem.ReserveMw > 0 ? 2 : 1);

    private double[] OutputsMw(int at)
    {
        double[] outputsMw = new double[units];
        for (int unit = 0; unit < units; unit++)
        {
            outputsMw[unit] = program.X[(at * width) + unit] * scaleMw;
        }

        return outputsMw;
    }

    private void AddUnit(int at, int unit, UnitShape shape)
    {
        (int column, int cell) = ((at * width) + unit, (at * units) + unit);
        (double leastMw, double mostMw) = (problem.LowMw(at, unit), problem.HighMw(at, unit));
        (double lowMw, double highMw) = (Math.Clamp(shape.LowMw, leastMw, mostMw), Math.Clamp(shape.HighMw, leastMw, mostMw));
        shapes[cell] = shape with { LowMw = lowMw, HighMw = highMw };
        program.X[column] = (lowMw + highMw) / 2 / scaleMw;
        program.AddRow(lowMw / scaleMw, 0, Hard, (column, -1));
        program.AddRow(-highMw / scaleMw, 0, Hard, (column, 1));
        foreach ((double mw, double rise) in shape.Corners)
        {
            program.AddRow(-mw / scaleMw, 0, rise / scalePrice, (column, 1));
        }

        if (at > 0 && highMw - shapes[cell - units].LowMw > problem.UpMw[unit] + ScheduleProblem.RampSlackMw)
        {
            rampRows.Add((cell, program.AddRow(-problem.UpMw[unit] / scaleMw, 0, Hard, (column - width, -1), (column, 1)), 1));
        }

        if (at > 0 && shapes[cell - units].HighMw - lowMw > problem.DownMw[unit] + ScheduleProblem.RampSlackMw)
        {
            rampRows.Add((cell, program.AddRow(-problem.DownMw[unit] / scaleMw, 0, Hard, (column - width, 1), (column, -1)), -1));
        }
    }

    private void AddReserve(int at)
    {
        Fleet fleet = problem.Fleet;
        int first = (at * width) + units;
        for (int unit = 0; unit < units; unit++)
        {
            double highMw = shapes[(at * units) + unit].HighMw;
            double ceilingMw = Math.Max(highMw, fleet.Zones.CeilingMw(unit, highMw, fleet.MaxMw[unit]));
            double capMw = problem.IsHeld(at, unit) ? 0 : Math.Min(fleet.MaxReserveMw[unit], fleet.MaxMw[unit] - fleet.MinMw[unit] + scaleMw);
            program.AddRow(-ceilingMw / scaleMw, 0, Hard, (first + unit - units, 1), (first + unit, 1));
            program.AddRow(-capMw / scaleMw, 0, Hard, (first + unit, 1));
            program.AddRow(-1, 0, Hard, (first + unit, -1));
        }

        program.AddRow(problem.ReserveMw / scaleMw, 0, missPrice, [.. Enumerable.Range(first, units).Select(column => (column, -1.0))]);
    }

    private void Linearise()
    {
        double[] slopes = new double[units];
        for (int at = 0; at < problem.Count; at++)
        {
            double[] outputsMw = OutputsMw(at);
            if (withObjective)
            {
                AddObjective(at, outputsMw);
            }

            if (problem.Fleet.Losses is { } losses)
            {
                AddLosses(at, outputsMw, losses, slopes);
            }
        }
    }

    private void AddObjective(int at, double[] outputsMw)
    {
        IntervalObjective.Fill(curves, problem.ObjectiveAt(at), null);
        curve.Unload();
        for (int unit = 0; unit < units; unit++)
        {
            UnitShape shape = shapes[(at * units) + unit];
            (double atMw, double slope, double curvature) = (shape.AtMw, shape.Slope, shape.Curvature);
            if (problem.IsSmooth(unit))
            {
                atMw = Math.Clamp(outputsMw[unit], shape.LowMw, shape.HighMw);
                curve.Load(unit, problem.Fleet.Fuels.Start[unit]);
                curve.EvaluateSmooth(atMw);
                (slope, curvature) = (curve.Slope, Math.Max(0, curve.Curvature));
            }

            int column = (at * width) + unit;
            program.Gradient[column] = (slope + (curvature * (outputsMw[unit] - atMw))) / scalePrice;
            program.Hessian[column, column] += curvature * scaleMw / scalePrice;
        }
    }

    private void AddLosses(int at, double[] outputsMw, Losses losses, double[] slopes)
    {
        double neededMw = problem.DemandsMw[at] + losses.Linearise(outputsMw, slopes);
        double weight = 2 * Math.Abs(program.Price(balanceRows[at])) * scaleMw;
        Span<(int Column, double Factor)> terms = program.Terms(balanceRows[at]);
        for (int unit = 0; unit < units; unit++)
        {
            neededMw -= slopes[unit] * outputsMw[unit];
            terms[unit].Factor = slopes[unit] - 1;
            for (int other = 0; other <= unit; other++)
            {
                program.Hessian[terms[unit].Column, terms[other].Column] += weight * losses.B(unit, other);
            }
        }

        program.SetConstant(balanceRows[at], neededMw / scaleMw);
    }
}
