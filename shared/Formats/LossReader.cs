using Basepoint.Model;

namespace Basepoint.Formats;

/// <summary>Reads a case's "losses".</summary>
internal static class LossReader
{
    /// <returns>Null if every term is 0.</returns>
    public static Losses? Read(CaseCursor cursor, Fleet fleet)
    {
        int unitCount = fleet.UnitCount;
        cursor.Object("losses");
        string[] keys = ["b", "b0", "b00"];
        double[]? b = null;
        double[] b0 = new double[unitCount];
        double b00 = 0;
        long seen = 0;
        while (cursor.NextKey(keys, ref seen))
        {
            if (fleet.ResourceCount == 0)
            {
                // The fault to report is the lack of units.
                cursor.Skip();
            }
            else if (cursor.Key == "b")
            {
                b = Losses.NewTriangle(unitCount);
                ReadMatrix(cursor, b, unitCount);
            }
            else if (cursor.Key == "b0")
            {
                ReadRow(cursor, b0, -1, unitCount);
            }
            else
            {
                b00 = cursor.Within(FleetRules.MaxUnitMw);
            }
        }

        return b00 == 0 && (b == null || IsZero(b)) && IsZero(b0) ? null : new Losses(b ?? Losses.NewTriangle(unitCount), b0, b00);
    }

    private static void ReadMatrix(CaseCursor cursor, double[] b, int size)
    {
        int start = cursor.List("b");
        int rows = 0;
        for (; cursor.NextItem(); rows++)
        {
            if (rows < size)
            {
                ReadRow(cursor, b, rows, size);
            }
            else
            {
                cursor.Skip();
            }
        }

        if (rows != size)
        {
            throw cursor.FaultAt(start, "the loss matrix b needs one row for each unit: " + size + ", not " + rows);
        }
    }

    /// <summary>Reads a row of b; or, as row -1, b0, which may also be empty.</summary>
    private static void ReadRow(CaseCursor cursor, double[] values, int row, int size)
    {
        int start = cursor.List(row < 0 ? "b0" : "each row of the loss matrix b");
        int count = 0;
        for (; cursor.NextItem(); count++)
        {
            double value = cursor.Within(FleetRules.MaxLossFactor);
            if (count < size)
            {
                // An entry above the diagonal is read before its mirror image, and both become their mean.
                int at = row < 0 ? count : Losses.IndexOf(row, count);
                values[at] = count < row ? (value + values[at]) / 2 : value;
            }
        }

        if (count != size && (row >= 0 || count > 0))
        {
            string what = row < 0 ? "b0" : "row " + (row + 1) + " of the loss matrix b";
            throw cursor.FaultAt(start, what + " needs one number for each unit: " + size + ", not " + count);
        }
    }

    private static bool IsZero(double[] values)
    {
        foreach (double value in values)
        {
            if (value != 0)
            {
                return false;
            }
        }

        return true;
    }
}
