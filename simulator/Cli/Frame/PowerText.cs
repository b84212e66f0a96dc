namespace Basepoint.Cli.Frame;

/// <summary>Parts a power as it is typed, such as "600kW" or "0.6 MW", into its figure and its unit.</summary>
internal static class PowerText
{
    private static readonly (string Prefix, double PerMega)[] Prefixes = [("k", 1e3), ("M", 1), ("G", 1e-3), ("", 1e6)];

    /// <param name="text">A figure alone is in MW. The unit may be in any letter case, as no plant deals in milliwatts.</param>
    /// <param name="unit">W or VA.</param>
    /// <returns>The figure, and how many of its unit make one MW; null if it ends in any other unit.</returns>
    public static (string Figure, double PerMw)? Read(string text, string unit)
    {
        text = text.Trim();
        string suffix = string.Concat(text.Reverse().TakeWhile(letter => char.IsLetter(letter) || letter == '%').Reverse());
        if (suffix.Length == 0 || suffix.Length == text.Length)
        {
            return (text, 1);
        }

        int known = Array.FindIndex(Prefixes, prefix => suffix.Equals(prefix.Prefix + unit, StringComparison.OrdinalIgnoreCase));
        return known < 0 ? null : (text[..^suffix.Length].TrimEnd(), Prefixes[known].PerMega);
    }

    public static bool IsUnit(string word) => word.All(char.IsLetter) && Read("1" + word, "W") is not null;
}
