namespace Basepoint.Tests.Solving;

internal static class Allocation
{
    /// <summary>The runtime itself now and then allocates on a test's thread, so the work passes if one of three runs allocates nothing.</summary>
    public static void AssertNone(Action work)
    {
        long bytes = 1;
        for (int run = 0; run < 3 && bytes != 0; run++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            work();
            bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, bytes);
    }
}
