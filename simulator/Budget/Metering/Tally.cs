namespace Basepoint.Budget.Metering;

/// <summary>What the instrumented core has done. Each <see cref="MeteredCore"/> has its own copy of these statics.</summary>
internal static class Tally
{
    // A nanoFramework assembly indexes its methods with 16 bits.
    private static readonly long[] PerMethod = new long[ushort.MaxValue];

    public static long Instructions { get; private set; }

    /// <summary>Told of each new object and array while it is set.</summary>
    public static Action<object>? OnAllocation { get; set; }

    /// <summary>Called by the instrumented core at the start of each run of instructions that has no branch.</summary>
    public static void Executed(int method, int instructions)
    {
        PerMethod[method] += instructions;
        Instructions += instructions;
    }

    /// <summary>Called by the instrumented core.</summary>
    public static void Allocated(object created) => OnAllocation?.Invoke(created);

    /// <summary>Called by the instrumented core before each division. The device throws where a desktop would give infinity.</summary>
    public static void Dividing(double divisor)
    {
        if (divisor == 0)
        {
            throw new DivideByZeroException();
        }
    }

    /// <summary>Counts the core's instructions during some work.</summary>
    public static Count Measure(Action work)
    {
        Array.Clear(PerMethod);
        long before = Instructions;
        work();
        var methods = new Dictionary<int, long>();
        for (int method = 0, step; (step = PerMethod.AsSpan(method).IndexOfAnyExcept(0)) >= 0; method++)
        {
            method += step;
            methods[method] = PerMethod[method];
        }

        return new Count(Instructions - before, methods);
    }
}

/// <summary>Executed instructions, in all and by the method's index in <see cref="InstrumentedImage.MethodNames"/>.</summary>
internal sealed record Count(long Instructions, Dictionary<int, long> PerMethod)
{
    public static Count operator +(Count first, Count second) => new(
        first.Instructions + second.Instructions,
        first.PerMethod.Concat(second.PerMethod).GroupBy(pair => pair.Key, pair => pair.Value).ToDictionary(group => group.Key, group => group.Sum()));

    public Dictionary<string, long> ByMethodName() =>
        PerMethod.GroupBy(pair => InstrumentedImage.Instance.MethodNames[pair.Key], pair => pair.Value).ToDictionary(group => group.Key, group => group.Sum());
}
