namespace Basepoint.Formats;

/// <summary>Keys with their values, in the order in which they were last set. A plant has few, so a list serves.</summary>
internal sealed class Assignments
{
    public Assignment? First { get; private set; }

    public Assignment? Find(string key)
    {
        Assignment? found = First;
        while (found != null && found.Key != key)
        {
            found = found.Next;
        }

        return found;
    }

    public void Set(string key, string? value, int line)
    {
        Remove(key);
        var added = new Assignment(key, value, line);
        Assignment? last = First;
        while (last?.Next != null)
        {
            last = last.Next;
        }

        if (last == null)
        {
            First = added;
        }
        else
        {
            last.Next = added;
        }
    }

    /// <summary>Safe during a walk along the list: the removed entry still leads to the next.</summary>
    public void Remove(string key)
    {
        if (First?.Key == key)
        {
            First = First.Next;
        }

        for (Assignment? entry = First; entry?.Next != null; entry = entry.Next)
        {
            if (entry.Next.Key == key)
            {
                entry.Next = entry.Next.Next;
                return;
            }
        }
    }

    public void SetAll(Assignments others)
    {
        for (Assignment? entry = others.First; entry != null; entry = entry.Next)
        {
            Set(entry.Key, entry.Value, entry.Line);
        }
    }
}

/// <summary>One key and its value as text, which is null for the default.</summary>
internal sealed class Assignment(string key, string? value, int line)
{
    public readonly string Key = key;
    public readonly string? Value = value;

    /// <summary>The line of nf.config, or 0 for what a command set.</summary>
    public readonly int Line = line;

    public Assignment? Next;
}
