namespace Basepoint.Tables.Sheets;

internal enum DecimalMark
{
    Point,
    Comma,
}
