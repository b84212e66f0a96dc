namespace Basepoint.Solving.Swarms;

/// <summary>Remembers the plant of a problem: each unit's role, capacity and cost factor, and the reserve.</summary>
internal sealed class PlantWatch(DispatchProblem problem)
{
    private readonly byte[] role = new byte[problem.Role.Length];
    private readonly double[] capacityMw = new double[problem.Role.Length];
    private readonly double[] fuelWeight = new double[problem.Role.Length];
    private double reserveMw;

    /// <summary>Takes up the plant as it is now.</summary>
    /// <returns>True if it differs from the last one taken up.</returns>
    public bool TakeChanges()
    {
        DispatchProblem now = problem;
        double[] weights = now.Objective.FuelWeight;
        bool hasChanged = reserveMw != now.ReserveMw;
        reserveMw = now.ReserveMw;
        for (int unit = 0; unit < weights.Length; unit++)
        {
            if (role[unit] != now.Role[unit] || capacityMw[unit] != now.CapacityMw[unit] || fuelWeight[unit] != weights[unit])
            {
                role[unit] = now.Role[unit];
                capacityMw[unit] = now.CapacityMw[unit];
                fuelWeight[unit] = weights[unit];
                hasChanged = true;
            }
        }

        return hasChanged;
    }
}
