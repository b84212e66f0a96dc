using Basepoint.Model;
using Basepoint.Tests.Solving;

namespace Basepoint.Tests.Model;

public class RampWindowTests
{
    // The limits are 20 and 100 MW. The unit can fall 5 MW and rise 10.
    [Theory]
    [InlineData(50, 45, 60, 45, 60)]
    [InlineData(22, 20, 32, 20, 32)]
    [InlineData(95, 90, 100, 90, 100)]
    [InlineData(0, 20, 20, 10, 10)]
    [InlineData(120, 100, 100, 115, 115)]
    public void Window_OutOfReachOfTheLimits_KeepsThemForATargetAndTheRampForASetpoint(
        double fromMw, double targetLowMw, double targetHighMw, double setpointLowMw, double setpointHighMw)
    {
        RampWindow.ForTarget(fromMw, 5, 10, 20, 100, out double lowMw, out double highMw);
        Assert.Equal((targetLowMw, targetHighMw), (lowMw, highMw));

        RampWindow.ForSetpoint(fromMw, 5, 10, 20, 100, out lowMw, out highMw);
        Assert.Equal((setpointLowMw, setpointHighMw), (lowMw, highMw));
    }

    [Theory]
    [InlineData(75, true, 65, 80)]
    [InlineData(110, true, 120, 120)]
    [InlineData(95, false, 85, 85)]
    [InlineData(0, false, 10, 10)]
    public void ForInterval_BesideAZone_EndsOnItsEdgeOrHeadsForIt(double fromMw, bool isAllowed, double lowMw, double highMw)
    {
        Fleet fleet = SmallPlant.With(""" "rampUpMwPerH": 10, "rampDownMwPerH": 10, "zonesMw": [[80, 120]], """);

        bool result = RampWindow.ForInterval(fleet, 0, fromMw, 1, out double low, out double high);

        Assert.Equal((isAllowed, lowMw, highMw), (result, low, high));
    }
}
