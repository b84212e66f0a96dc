namespace Basepoint.Studies.Sqp;

/// <summary>
/// Minimises ½·xᵀGx + gᵀx where each row·x + offset is 0 (the first few) or at most 0, by the dual active-set method of Goldfarb and Idnani (1983).
/// It starts at the free minimum and takes in one broken constraint at a time, so it needs no feasible start and tells when there is none.
/// </summary>
internal sealed class QuadraticProgram
{
    /// <summary>A constraint that is broken by a smaller distance is met.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>One that the active constraints already decide may be broken by this distance, which is their rounding.</summary>
    private const double DependentTolerance = 1e-8;

    private readonly double[][] rows;
    private readonly double[] offsets;
    private readonly int equalityCount;
    private readonly double[] norms;

    // With N the active rows, basis·Nᵀ is the triangle above zeros, and basisᵀ·basis is G⁻¹. The triangle is held by columns.
    private readonly double[][] basis;
    private readonly List<double[]> triangle = [];
    private readonly List<int> active = [];
    private readonly bool[] isSettled;

    /// <param name="inverseFactor">From <see cref="Dense.InverseCholesky"/> of G.</param>
    /// <param name="gradient">g.</param>
    /// <param name="rows">The constraints' coefficients. A row may stop short, where the rest are 0.</param>
    /// <param name="offsets">Their values at 0.</param>
    /// <param name="equalityCount">How many of them are equalities.</param>
    public QuadraticProgram(double[][] inverseFactor, double[] gradient, double[][] rows, double[] offsets, int equalityCount)
    {
        this.rows = rows;
        this.offsets = offsets;
        this.equalityCount = equalityCount;
        norms = [.. rows.Select(row => Math.Max(Math.Sqrt(Dense.Dot(row, row)), 1e-4))];
        basis = [.. inverseFactor.Select(row => row.ToArray())];
        isSettled = new bool[rows.Length];
        Multipliers = new double[rows.Length];
        X = new double[gradient.Length];
        foreach (double[] direction in basis)
        {
            Dense.AddScaled(X, -Dense.Dot(gradient, direction), direction);
        }
    }

    public double[] X { get; }

    /// <summary>At the answer, G·x + g + Σ multiplier · row is 0.</summary>
    public double[] Multipliers { get; }

    /// <returns>False if the constraints contradict each other.</returns>
    public bool TrySolve()
    {
        // Each pass raises the objective, so only rounding could make it cycle.
        for (int pass = 0; pass <= 10 * (rows.Length + X.Length); pass++)
        {
            int broken = MostBroken();
            if (broken < 0)
            {
                return X.All(double.IsFinite);
            }

            if (!TryMeet(broken))
            {
                return false;
            }
        }

        return false;
    }

    private double ValueOf(int constraint) => Dense.Dot(rows[constraint], X) + offsets[constraint];

    private int MostBroken()
    {
        (int worst, double worstDistance) = (-1, Tolerance);
        for (int constraint = 0; constraint < rows.Length; constraint++)
        {
            double distance = isSettled[constraint] ? 0 : ValueOf(constraint) / norms[constraint];
            if (constraint < equalityCount && Math.Abs(distance) > Tolerance)
            {
                return constraint;
            }

            if (distance > worstDistance)
            {
                (worst, worstDistance) = (constraint, distance);
            }
        }

        return worst;
    }

    // Grows the constraint's multiplier until it holds, and lets go of each inequality whose own multiplier reaches 0 on the way.
    private bool TryMeet(int constraint)
    {
        double sign = Math.CopySign(1, ValueOf(constraint));
        while (true)
        {
            double[] image = [.. basis.Select(direction => Dense.Dot(rows[constraint], direction))];
            double freedom = Dense.Dot(image.AsSpan(active.Count), image.AsSpan(active.Count));
            bool isDependent = freedom <= 1e-22 * Dense.Dot(image, image);
            double miss = Math.Max(sign * ValueOf(constraint), 0);
            if (isDependent && miss <= DependentTolerance * norms[constraint] && Multipliers[constraint] == 0)
            {
                return isSettled[constraint] = true;
            }

            double[] shares = SolveTriangle(image);
            (int blocking, double dualStep) = FirstToLeave(shares, sign);
            double fullStep = isDependent ? double.PositiveInfinity : miss / freedom;
            double step = sign * Math.Min(fullStep, dualStep);
            if (!double.IsFinite(step))
            {
                return false;
            }

            Move(constraint, step, shares, isDependent ? [] : image);
            if (fullStep <= dualStep)
            {
                Activate(constraint, image);
                return true;
            }

            Release(blocking);
        }
    }

    private void Move(int constraint, double step, double[] shares, double[] image)
    {
        Multipliers[constraint] += step;
        for (int place = 0; place < active.Count; place++)
        {
            Multipliers[active[place]] -= step * shares[place];
        }

        for (int place = active.Count; place < image.Length; place++)
        {
            Dense.AddScaled(X, -step * image[place], basis[place]);
        }
    }

    private double[] SolveTriangle(double[] image)
    {
        double[] shares = image[..active.Count];
        for (int place = shares.Length - 1; place >= 0; place--)
        {
            shares[place] /= triangle[place][place];
            Dense.AddScaled(shares, -shares[place], triangle[place].AsSpan(0, place));
        }

        return shares;
    }

    private (int Place, double Step) FirstToLeave(double[] shares, double sign)
    {
        (int first, double least) = (-1, double.PositiveInfinity);
        for (int place = 0; place < active.Count; place++)
        {
            double share = sign * shares[place];
            if (active[place] >= equalityCount && share > 0 && Multipliers[active[place]] / share < least)
            {
                (first, least) = (place, Math.Max(Multipliers[active[place]] / share, 0));
            }
        }

        return (first, least);
    }

    private void Activate(int constraint, double[] image)
    {
        triangle.Add(image);
        for (int place = image.Length - 2; place >= active.Count; place--)
        {
            Rotate(place, active.Count);
        }

        active.Add(constraint);
        isSettled[constraint] = true;
    }

    private void Release(int place)
    {
        Multipliers[active[place]] = 0;
        active.RemoveAt(place);
        triangle.RemoveAt(place);
        for (; place < active.Count; place++)
        {
            Rotate(place, place);
        }

        // What was passed over as dependent may no longer be.
        Array.Clear(isSettled);
        active.ForEach(constraint => isSettled[constraint] = true);
    }

    // The Givens rotation of rows `place` and `place + 1` that zeroes the second in one column of the triangle.
    private void Rotate(int place, int column)
    {
        (double upper, double lower) = (triangle[column][place], triangle[column][place + 1]);
        if (lower == 0)
        {
            return;
        }

        double length = double.Hypot(upper, lower);
        (double cos, double sin) = (upper / length, lower / length);
        for (; column < triangle.Count; column++)
        {
            Turn(ref triangle[column][place], ref triangle[column][place + 1], cos, sin);
        }

        (double[] first, double[] second) = (basis[place], basis[place + 1]);
        for (int at = 0; at < first.Length; at++)
        {
            Turn(ref first[at], ref second[at], cos, sin);
        }
    }

    private static void Turn(ref double first, ref double second, double cos, double sin) =>
        (first, second) = ((cos * first) + (sin * second), (cos * second) - (sin * first));
}
