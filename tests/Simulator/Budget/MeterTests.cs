using Basepoint.Budget;
using Basepoint.Budget.Metering;
using Basepoint.Numerics;
using Basepoint.Solving;
using Mono.Cecil;

namespace Basepoint.Tests.Budget;

public sealed class MeterTests
{
    // Each size was read off the 32-bit nanoCLR, as the fall in its free heap.
    public static TheoryData<Func<object>, long> Sizes => new()
    {
        { () => new double[100], 828 },
        { () => new bool[5], 36 },
        { () => new int[1], 24 },
        { () => new string[3], 60 },
        { () => new string('x', 12), 36 },
        { () => new SeededRandom(1), 24 },
    };

    [Theory]
    [MemberData(nameof(Sizes), DisableDiscoveryEnumeration = true)]
    public void SizeOf_EachKindOfObject_IsTheInterpreters(Func<object> create, long bytes) => Assert.Equal(bytes, DeviceHeap.SizeOf(create()));

    [Fact]
    public void Kept_AnArrayReachedTwice_CountsOnce()
    {
        var best = new Incumbent(100);

        Dictionary<string, long> kept = DeviceHeap.Kept(best, best);

        Assert.Equal(828, kept["Incumbent.OutputsMw"]);
        Assert.Equal(DeviceHeap.SizeOf(best), kept["Incumbent"]);
    }

    [Fact]
    public void Count_OfAMethodWithoutBranches_IsItsLength()
    {
        using ModuleDefinition core = InstrumentedImage.ReadDeviceBuild();
        MethodDefinition constructor = core.GetType(typeof(Incumbent).FullName).Methods.Single(method => method.IsConstructor);

        Count count = PlannerMeter.Measure(new BudgetRequest(File.ReadAllBytes(Checkout.CasePath("walters-3")), 850, "gwo")).FirstAnswer;

        Assert.Equal(constructor.Body.Instructions.Count, count.ByMethodName()["Incumbent..ctor"]);
        Assert.Equal(count.Instructions, count.PerMethod.Values.Sum());
    }
}
