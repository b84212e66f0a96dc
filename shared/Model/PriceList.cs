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
            prices[pollutant] = ReadPrice(entry.Substring(equals + 1).Trim());
            if (prices[pollutant] < 0 || prices[pollutant] > HighestPrice)
            {
                return place + ": the price of " + name + " must be a number from 0 to 1e15";
            }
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

    /// <summary>A decimal number with an optional exponent; negative if the text is anything else.</summary>
    private static double ReadPrice(string text)
    {
        int mark = text.IndexOf('e') >= 0 ? text.IndexOf('e') : text.IndexOf('E');
        if (mark < 0)
        {
            return ReadDecimal(text);
        }

        string power = text.Substring(mark + 1);
        bool isNegative = power.Length > 0 && power[0] == '-';
        double tens = ReadDecimal(isNegative || (power.Length > 0 && power[0] == '+') ? power.Substring(1) : power);
        if (tens < 0 || tens > 99 || power.IndexOf('.') >= 0)
        {
            return -1;
        }

        double scale = 1;
        for (; tens > 0; tens--)
        {
            scale *= 10;
        }

        double price = ReadDecimal(text.Substring(0, mark));
        return isNegative ? price / scale : price * scale;
    }

    private static double ReadDecimal(string text)
    {
        int point = text.IndexOf('.');
        double digits = 0;
        double scale = 1;
        for (int at = 0; at < text.Length; at++)
        {
            if (at != point)
            {
                if (text[at] < '0' || text[at] > '9' || at > 99)
                {
                    return -1;
                }

                digits = (digits * 10) + (text[at] - '0');
                scale *= point >= 0 && at > point ? 10 : 1;
            }
        }

        return text.Length > (point < 0 ? 0 : 1) ? digits / scale : -1;
    }
}
