namespace Basepoint.Solving;

/// <summary>Units in order of a price, cheapest first. It is a heap, so a caller who needs only the first few sorts no more.</summary>
internal sealed class MeritOrder(double[] prices, short[] units)
{
    public int Count;

    /// <summary>The price of the next unit to be taken, if there is one.</summary>
    public double LeastPrice => prices[0];

    public void Add(int unit, double price)
    {
        int at = Count++;
        for (int parent = (at - 1) >> 1; at > 0 && prices[parent] > price; parent = (at - 1) >> 1)
        {
            prices[at] = prices[parent];
            units[at] = units[parent];
            at = parent;
        }

        prices[at] = price;
        units[at] = (short)unit;
    }

    public int TakeCheapest()
    {
        int cheapest = units[0];
        int last = --Count;
        double price = prices[last];
        int at = 0;
        for (int child = 1; child < last; child = at + at + 1)
        {
            if (child + 1 < last && prices[child + 1] < prices[child])
            {
                child++;
            }

            if (prices[child] >= price)
            {
                break;
            }

            prices[at] = prices[child];
            units[at] = units[child];
            at = child;
        }

        prices[at] = price;
        units[at] = units[last];
        return cheapest;
    }
}
