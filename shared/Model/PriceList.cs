using Basepoint.Numerics;

namespace Basepoint.Model;

/// <summary>Reads emission prices such as <c>NOx=43.15,SOx=1.2</c>. A pollutant that is not named costs nothing.</summary>
internal static class PriceList
{
    private const double HighestPrice = 1e15;

    /// <returns>Null, or what is wrong with the text.</returns>
    public static string? Read(string text, string[] pollutants, double[] prices)
    {
        string place = "emission price '" + text + "'";
        bool[] isPriced = new bool[pollutants.Length];
        foreach (string entry in text.Split(','))
        {
            int equals = entry.LastIndexOf('=');
            if (equals < 0)
            {
                return place + " is unknown: use max-max, interpolated, per-unit, or prices such as NOx=43.15,SOx=1.2";
            }

            string name = entry.Substring(0, equals).Trim();
            int pollutant = IndexOf(name, pollutants);
            if (pollutant < 0 || isPriced[pollutant])
            {
                return place + ": " + (pollutant < 0 ? NoSuch(name, pollutants) : name + " is priced twice");
            }

            isPriced[pollutant] = true;
            if (!NumberParser.TryParse(entry.Substring(equals + 1), out double price) || price < 0 || price > HighestPrice)
            {
                return place + ": the price of " + name + " must be a number from 0 to 1e15";
            }

            prices[pollutant] = price;
        }

        return null;
    }

    /// <summary>The pollutant of exactly that name, or else the only one that differs in case; -1 if there is none.</summary>
    public static int IndexOf(string name, string[] pollutants)
    {
        int alike = -1;
        int alikeCount = 0;
        for (int pollutant = 0; pollutant < pollutants.Length; pollutant++)
        {
            if (pollutants[pollutant] == name)
            {
                return pollutant;
            }

            if (IsAlike(pollutants[pollutant], name))
            {
                alike = pollutant;
                alikeCount++;
            }
        }

        return alikeCount == 1 ? alike : -1;
    }

    public static string NoSuch(string name, string[] pollutants)
    {
        string known = pollutants.Length == 0 ? "none" : pollutants[0];
        for (int pollutant = 1; pollutant < pollutants.Length; pollutant++)
        {
            known += ", " + pollutants[pollutant];
        }

        return "the case has no pollutant '" + name + "'; it has " + known;
    }

    private static bool IsAlike(string a, string b)
    {
        bool isAlike = a.Length == b.Length;
        for (int at = 0; isAlike && at < a.Length; at++)
        {
            isAlike = Lower(a[at]) == Lower(b[at]);
        }

        return isAlike;
    }

    private static int Lower(char letter) => letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter;
}
