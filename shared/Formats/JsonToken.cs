namespace Basepoint.Formats;

internal enum JsonToken
{
    /// <summary>The text is not JSON. Every later token is this one too.</summary>
    Error,

    /// <summary>The document is complete, and nothing follows it.</summary>
    End,
    ObjectStart,
    ObjectEnd,
    ArrayStart,
    ArrayEnd,
    Key,
    Text,
    Number,
    True,
    False,
    Null,
}
