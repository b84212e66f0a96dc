using System.Globalization;
using Basepoint.Formats;

namespace Basepoint.Studies.Plots;

/// <summary>The intervals of a profile, as reports and pictures name them.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Minutes">The length of each.</param>
/// <param name="Times">As the file wrote them; null if it has none.</param>
/// <param name="Starts">On the file's own clock; null if it has no dates.</param>
internal sealed record Timeline(int Count, double Minutes, string[]? Times, DateTime[]? Starts)
{
    public double Hours => Minutes / 60;

    public string Extent => $"{Count} interval{(Count == 1 ? "" : "s")} of {NumberText.Rounded(Minutes)} minutes";

    /// <summary>As the file wrote it, or else the time from the start.</summary>
    public string Time(int at)
    {
        long seconds = (long)Math.Round(at * Minutes * 60);
        return Times?[at] ?? string.Create(CultureInfo.InvariantCulture, $"{seconds / 3600:00}:{seconds / 60 % 60:00}{(double.IsInteger(Minutes) ? "" : $":{seconds % 60:00}")}");
    }
}
