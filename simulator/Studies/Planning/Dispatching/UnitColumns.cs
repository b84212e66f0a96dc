using Basepoint.Model;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Dispatching;

/// <summary>
/// A unit's cost around a given output, as convex columns that lead away from it on both sides. Where the cost bends down, they follow
/// its tangent. They are then not below the truth, so what a programme gains on them is a true gain.
/// </summary>
internal sealed class UnitColumns(Site site, Workshop workshop, LinearProgram program)
{
    private const double NearMw = 1e-7;

    /// <param name="unit">A running unit.</param>
    /// <param name="at">The interval.</param>
    /// <param name="mw">Where to start.</param>
    /// <param name="window">How far to go.</param>
    /// <param name="weight">What the cost per hour is multiplied by.</param>
    /// <param name="extra">A price for each MW, and a second derivative, on top.</param>
    /// <param name="climbsSteps">True to go on past a step up in the cost, as if there were none.</param>
    /// <returns>The unit's output.</returns>
    public Sum Add(int unit, int at, double mw, (double Low, double High) window, double weight, (double Price, double Bend) extra, bool climbsSteps)
    {
        Sum output = new Sum().Plus(mw);
        (Objective objective, double[] corners) = (site.ObjectiveAt(at), workshop.Corners[unit]);
        double firstSlope = double.PositiveInfinity;
        for (int way = 1; way >= -1; way -= 2)
        {
            (double from, double end, double value, double slope) = (mw, way > 0 ? window.High : window.Low, objective.UnitValue(unit, mw), -firstSlope);
            int last = -1;
            for (int corner = way > 0 ? 0 : corners.Length - 1; corner >= 0 && corner < corners.Length && way * (end - from) > LinearProgram.LeastWidth; corner += way)
            {
                double to = way * (corners[corner] - end) > -NearMw ? end : corners[corner], width = way * (to - from);
                if (width < NearMw && to != end)
                {
                    continue;
                }

                int fuel = site.Fleet.Fuels.Burnt(unit, (from + to) / 2);
                double near = objective.FuelValue(unit, fuel, from), far = objective.FuelValue(unit, fuel, to);
                if (!climbsSteps && near > value + (1e-6 * (1 + Math.Abs(value))))
                {
                    break;
                }

                (double own, double bend) = Fit(objective, unit, fuel, from, way * Math.Max(width, 1e-5));
                own = Math.Max(own, slope);
                firstSlope = way > 0 && last < 0 ? own : firstSlope;
                if (last >= 0 && bend == 0 && program.Bends[last] == 0 && own - slope <= 1e-9 * Math.Abs(own))
                {
                    program.Widths[last] += width;
                }
                else
                {
                    last = program.AddColumn(width, (weight * own) + (way * extra.Price) + (extra.Bend * way * (from - mw)), (weight * bend) + extra.Bend);
                    output.Plus(last, way);
                }

                (from, value, slope) = (to, far, own + (bend * width));
            }
        }

        return output;
    }

    /// <summary>The parabola through both ends and the middle of a step, or the tangent at its start if the cost bends down.</summary>
    private static (double Slope, double Bend) Fit(Objective objective, int unit, int fuel, double from, double step)
    {
        double near = objective.FuelValue(unit, fuel, from), far = objective.FuelValue(unit, fuel, from + step), width = Math.Abs(step);
        double sag = near + far - (2 * objective.FuelValue(unit, fuel, from + (step / 2)));
        return Math.Abs(sag) <= 1e-12 * (Math.Abs(near) + Math.Abs(far)) ? ((far - near) / width, 0)
            : sag > 0 ? ((far - near - (2 * sag)) / width, 4 * sag / (width * width))
            : ((objective.FuelValue(unit, fuel, from + (1e-3 * step)) - near) / (1e-3 * width), 0);
    }
}
