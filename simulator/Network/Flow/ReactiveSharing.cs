using Basepoint.Network.Model;

namespace Basepoint.Network.Flow;

/// <summary>Shares a bus's reactive output among its generators, each at the same fraction of its range.</summary>
internal static class ReactiveSharing
{
    public static Interval LimitsMvar(PowerNetwork network, int[] generators) => generators.Aggregate(default(Interval), (sum, index) => sum + network.Generators[index].LimitsMvar);

    public static void Share(PowerNetwork network, int[] generators, double totalMvar, double[] outputsMvar)
    {
        if (generators is [int only])
        {
            outputsMvar[only] = totalMvar;
            return;
        }

        // An infinite limit stands in as one that is wide enough for any share.
        double reach = Math.Abs(totalMvar);
        foreach (int index in generators)
        {
            (double min, double max) = network.Generators[index].LimitsMvar;
            reach += (double.IsFinite(min) ? Math.Abs(min) : 0) + (double.IsFinite(max) ? Math.Abs(max) : 0);
        }

        var widest = new Interval(-reach, reach);
        Interval sum = default;
        foreach (int index in generators)
        {
            sum += widest.Clamp(network.Generators[index].LimitsMvar);
        }

        foreach (int index in generators)
        {
            Interval own = widest.Clamp(network.Generators[index].LimitsMvar);
            outputsMvar[index] = own.Min + ((totalMvar - sum.Min) * (sum.Width > 0 ? own.Width / sum.Width : 1.0 / generators.Length));
        }
    }
}
