using Basepoint.Model;

namespace Basepoint.Formats;

/// <summary>What a message says about a name that a user typed.</summary>
internal static class Spelling
{
    private const int LongestShown = 60;

    /// <summary>A user's text in quotes, cut short, and without control characters that would steer a terminal.</summary>
    public static string Quote(string text)
    {
        bool cut = text.Length > LongestShown;
        char[] chars = cut ? text.ToCharArray(0, LongestShown) : text.ToCharArray();
        for (int at = 0; at < chars.Length; at++)
        {
            chars[at] = FleetRules.IsControl(chars[at]) ? '?' : chars[at];
        }

        return "\"" + (chars.Length == 0 ? "" : new string(chars)) + (cut ? "...\"" : "\"");
    }

    /// <summary>The end of a message that suggests the nearest name; empty if none is near.</summary>
    public static string Hint(string word, string[] names)
    {
        string? nearest = Nearest(word, names);
        return nearest == null ? "" : "; did you mean " + Quote(nearest) + "?";
    }

    /// <summary>The name that the word is likeliest a slip for, or a part of; null if none is near.</summary>
    public static string? Nearest(string word, string[] names)
    {
        if (word.Length == 0 || word.Length > 4 * LongestShown)
        {
            return null;
        }

        string typed = Fold(word);
        string? nearest = null;
        int least = int.MaxValue;
        foreach (string name in names)
        {
            string known = Fold(name);
            int distance = Distance(typed.ToCharArray(), known.ToCharArray());
            bool near = distance <= (typed.Length + 1) / 3 || (typed.Length >= 3 && known.Length >= 3 && (known.Contains(typed) || typed.Contains(known)));
            if (near && distance < least)
            {
                nearest = name;
                least = distance;
            }
        }

        return nearest;
    }

    /// <summary>The text with its ASCII letters in lower case, whatever the locale.</summary>
    public static string Fold(string text)
    {
        char[] chars = text.ToCharArray();
        for (int at = 0; at < chars.Length; at++)
        {
            chars[at] = chars[at] >= 'A' && chars[at] <= 'Z' ? (char)(chars[at] | 0x20) : chars[at];
        }

        return chars.Length == 0 ? "" : new string(chars);
    }

    /// <summary>The fewest insertions, deletions, changes and swaps of neighbours that turn one word into the other.</summary>
    public static int Distance(char[] from, char[] to)
    {
        int[] twoBack = new int[to.Length + 1];
        int[] previous = new int[to.Length + 1];
        int[] current = new int[to.Length + 1];
        for (int row = 0; row <= from.Length; row++)
        {
            int[] spare = twoBack;
            twoBack = previous;
            previous = current;
            current = spare;
            for (int column = 0; column <= to.Length; column++)
            {
                int edits = row + column;
                if (row > 0 && column > 0)
                {
                    edits = Least(previous[column - 1] + (from[row - 1] == to[column - 1] ? 0 : 1), Least(previous[column], current[column - 1]) + 1);
                }

                bool swapped = row > 1 && column > 1 && from[row - 1] == to[column - 2] && from[row - 2] == to[column - 1];
                current[column] = swapped ? Least(edits, twoBack[column - 2] + 1) : edits;
            }
        }

        return current[to.Length];
    }

    private static int Least(int a, int b) => a < b ? a : b;
}
