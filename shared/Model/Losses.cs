namespace Basepoint.Model;

/// <summary>Kron's loss formula, P·B·P + B0·P + B00.</summary>
/// <param name="b">The symmetric part of the case's matrix, row by row, in 1/MW. It gives the same loss as the matrix itself.</param>
/// <param name="b0">One factor for each unit.</param>
/// <param name="b00">The constant, in MW.</param>
internal sealed class Losses(double[] b, double[] b0, double b00)
{
    public readonly double[] B = b;
    public readonly double[] B0 = b0;
    public readonly double B00 = b00;

    public double TotalMw(double[] outputsMw)
    {
        double[] matrix = B;
        int count = B0.Length;
        double totalMw = B00;
        for (int row = 0; row < count; row++)
        {
            int at = row * count;
            double sum = 0;
            for (int column = 0; column < row; column++)
            {
                sum += matrix[at + column] * outputsMw[column];
            }

            totalMw += outputsMw[row] * (sum + sum + (matrix[at + row] * outputsMw[row]) + B0[row]);
        }

        return totalMw;
    }

    /// <summary>The loss, and in <paramref name="slopes"/> the MW lost by one more MW from each unit.</summary>
    public double Linearise(double[] outputsMw, double[] slopes)
    {
        double[] matrix = B;
        int count = B0.Length;
        double totalMw = B00;
        for (int row = 0, at = 0; row < count; row++)
        {
            double sum = 0;
            for (int column = 0; column < count; column++)
            {
                sum += matrix[at++] * outputsMw[column];
            }

            double linear = sum + B0[row];
            slopes[row] = linear + sum;
            totalMw += outputsMw[row] * linear;
        }

        return totalMw;
    }
}
