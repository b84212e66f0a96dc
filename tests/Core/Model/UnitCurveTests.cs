using Basepoint.Model;

namespace Basepoint.Tests.Model;

public class UnitCurveTests
{
    [Theory]
    [InlineData("walters-3", "fuel")]
    [InlineData("chiang-10-multifuel", "fuel")]
    [InlineData("sundaram-6-valve", "combined")]
    public void Evaluate_InsideALobe_GivesTheObjectiveAndItsDerivatives(string name, string rule)
    {
        const double StepMw = 1e-3;
        Fleet fleet = Cases.Load(name);
        var objective = new Objective(fleet);
        ObjectiveRule.Parse(fleet, rule, "max-max", out _)!.Fill(objective, fleet.DemandMw, null);
        objective.AllowPrices()[1] = -3;
        var curve = new UnitCurve(objective);
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            double mw = fleet.MinMw[unit] + (0.377 * (fleet.MaxMw[unit] - fleet.MinMw[unit]));
            (double below, double here, double above) = (objective.UnitValue(unit, mw - StepMw), objective.UnitValue(unit, mw), objective.UnitValue(unit, mw + StepMw));
            curve.LoadAt(unit, mw);

            Assert.Equal(here, curve.Evaluate(mw, curve.LobeStartMw(mw)), 1e-8);
            Assert.Equal((above - below) / (2 * StepMw), curve.Slope, 1e-5);
            Assert.Equal((above + below - (2 * here)) / (StepMw * StepMw), curve.Curvature, 1e-4);
            curve.EvaluateSmooth(mw);
            Assert.Equal((above - below) / (2 * StepMw), curve.Slope + (curve.Amplitude == 0 ? 0 : curve.RippleSlope(mw)), 1e-5);
        }
    }
}
