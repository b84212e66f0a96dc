namespace Basepoint.Scada.Sparkplug;

/// <summary>The field numbers of Sparkplug B's Protocol Buffers messages.</summary>
internal static class Field
{
    public const int PayloadTimestamp = 1;
    public const int PayloadMetric = 2;
    public const int PayloadSeq = 3;

    public const int Name = 1;
    public const int Alias = 2;
    public const int Timestamp = 3;
    public const int Type = 4;
    public const int IsNull = 7;
    public const int Properties = 9;
    public const int IntValue = 10;
    public const int LongValue = 11;
    public const int FloatValue = 12;
    public const int DoubleValue = 13;
    public const int BooleanValue = 14;
    public const int StringValue = 15;

    public const int PropertyKey = 1;
    public const int PropertyValue = 2;

    public const int PropertyType = 1;
    public const int PropertyInt = 3;
    public const int PropertyBoolean = 7;
    public const int PropertyString = 8;
}
