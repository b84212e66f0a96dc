namespace Basepoint.Model;

/// <summary>Hands back the first array seen with the same contents, so that the copies can be collected.</summary>
internal sealed class EqualArrays(int capacity)
{
    private readonly double[][] seen = new double[capacity][];
    private int count;

    public double[] Share(double[] values)
    {
        for (int index = 0; index < count; index++)
        {
            if (AreEqual(seen[index], values))
            {
                return seen[index];
            }
        }

        return seen[count++] = values;
    }

    private static bool AreEqual(double[] first, double[] second)
    {
        int at = 0;
        while (at < first.Length && at < second.Length && first[at] == second[at])
        {
            at++;
        }

        return at == first.Length && at == second.Length;
    }
}
