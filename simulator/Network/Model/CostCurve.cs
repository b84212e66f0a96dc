namespace Basepoint.Network.Model;

/// <summary>Cost per hour against MW, or against MVAr.</summary>
internal abstract class CostCurve
{
    public abstract double Value(double output);
}

/// <param name="coefficients">The constant first, then rising powers.</param>
internal sealed class PolynomialCost(double[] coefficients) : CostCurve
{
    public static PolynomialCost Free { get; } = new([]);

    public double[] Coefficients { get; } = coefficients[..(Array.FindLastIndex(coefficients, coefficient => coefficient != 0) + 1)];

    public override double Value(double output)
    {
        double sum = 0;
        for (int power = Coefficients.Length - 1; power >= 0; power--)
        {
            sum = (sum * output) + Coefficients[power];
        }

        return sum;
    }

    public double Slope(double output)
    {
        double sum = 0;
        for (int power = Coefficients.Length - 1; power >= 1; power--)
        {
            sum = (sum * output) + (power * Coefficients[power]);
        }

        return sum;
    }
}

/// <summary>One straight part of a piecewise-linear cost.</summary>
internal readonly record struct Segment(Interval Outputs, double Intercept, double Slope)
{
    public double Value(double output) => Intercept + (Slope * output);
}

/// <summary>Straight lines between points. The first and the last go on without end.</summary>
internal sealed class PiecewiseCost : CostCurve
{
    /// <param name="points">Two or more, with rising outputs.</param>
    public PiecewiseCost((double Output, double Cost)[] points) => Segments =
    [
        .. points.Zip(points.Skip(1)).Select((pair, index) =>
        {
            double slope = (pair.Second.Cost - pair.First.Cost) / (pair.Second.Output - pair.First.Output);
            var outputs = new Interval(index == 0 ? double.NegativeInfinity : pair.First.Output, index == points.Length - 2 ? double.PositiveInfinity : pair.Second.Output);
            return new Segment(outputs, pair.First.Cost - (slope * pair.First.Output), slope);
        }),
    ];

    public Segment[] Segments { get; }

    /// <summary>Allows for the rounding of points that were meant to lie on one line.</summary>
    public bool IsConvex => Segments.Zip(Segments.Skip(1)).All(pair => pair.Second.Slope >= pair.First.Slope - (1e-6 * Math.Abs(pair.First.Slope)));

    /// <summary>At a corner, the segment below it.</summary>
    public int IndexOf(double output)
    {
        int index = 0;
        while (output > Segments[index].Outputs.Max)
        {
            index++;
        }

        return index;
    }

    public override double Value(double output) => Segments[IndexOf(output)].Value(output);
}
