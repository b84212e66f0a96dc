using Basepoint.Formats;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

internal static class Expect
{
    public static void Near(double expected, double actual, double tolerance)
    {
        if (!(actual - expected <= tolerance && expected - actual <= tolerance) || double.IsNaN(actual))
        {
            Assert.IsTrue(false, "expected " + NumberText.Format(expected) + " but got " + (double.IsNaN(actual) ? "NaN" : NumberText.Format(actual)));
        }
    }

    public static void Holds(string part, string? text) => Assert.IsTrue(text != null && text.Contains(part), "expected " + part + " in " + text);
}
