using System.Reflection;
using nanoFramework.TestFramework;
using Xunit;

namespace Basepoint.DeviceTests;

/// <summary>Runs each test of the device's suite against the desktop build of the core.</summary>
public sealed class SuiteOnTheDesktop
{
    private static readonly Dictionary<string, MethodInfo> Tests = typeof(SuiteOnTheDesktop).Assembly.GetTypes()
        .Where(type => type.IsDefined(typeof(TestClassAttribute)))
        .SelectMany(type => type.GetMethods())
        .Where(method => method.IsDefined(typeof(TestMethodAttribute)))
        .ToDictionary(method => $"{method.DeclaringType!.Name}.{method.Name}");

    public static TheoryData<string> Names => [.. Tests.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void DeviceTest_OnTheDesktop_Passes(string name) => Tests[name].Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);

    [Fact]
    public void DeviceAssert_OnTheDesktop_CanFail() => Xunit.Assert.ThrowsAny<Exception>(() => Expect.Near(1, 1.1, 0.01));
}
