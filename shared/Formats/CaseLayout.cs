namespace Basepoint.Formats;

/// <summary>Lays out the JSON of a case: with lines and indents for a file, without spaces for a message.</summary>
/// <remarks>An indent of 0 keeps a member on the line of the one before.</remarks>
internal sealed class CaseLayout(JsonWriter json, bool indented)
{
    /// <summary>True until the innermost open object or list has a member.</summary>
    private bool empty = true;

    public void List(double[] values)
    {
        Open('[');
        foreach (double value in values)
        {
            Item(0);
            json.Exact(value);
        }

        Close(']');
    }

    public void Number(string key, double value, double leftOut, int indent)
    {
        if (value != leftOut)
        {
            Key(key, indent);
            json.Exact(value);
        }
    }

    public void Flag(string key, bool value, bool leftOut, int indent)
    {
        if (value != leftOut)
        {
            Key(key, indent);
            json.Raw(value ? "true" : "false");
        }
    }

    public void Text(string key, string? value, int indent)
    {
        if (value != null)
        {
            Key(key, indent);
            json.Text(value);
        }
    }

    public void Key(string key, int indent)
    {
        Item(indent);
        json.Text(key);
        json.Raw(indented ? ": " : ":");
    }

    public void Item(int indent)
    {
        json.Raw(empty ? "" : indented && indent == 0 ? ", " : ",");
        empty = false;
        if (indent > 0)
        {
            NewLine(indent);
        }
    }

    public void NewLine(int indent)
    {
        for (int step = 0; indented && step <= indent; step++)
        {
            json.Raw(step == 0 ? "\n" : "  ");
        }
    }

    public void Open(char bracket)
    {
        json.Byte(bracket);
        empty = true;
    }

    public void Close(char bracket)
    {
        json.Byte(bracket);
        empty = false;
    }
}
