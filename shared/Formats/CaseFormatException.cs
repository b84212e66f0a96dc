using System;
using Basepoint.Model;

namespace Basepoint.Formats;

/// <summary>A case that cannot be used. The message gives the place and the cause.</summary>
public sealed class CaseFormatException : Exception
{
    internal CaseFormatException(string cause)
        : this(1, 1, ResourceKind.Unit, null, cause)
    {
    }

    internal CaseFormatException(int line, int column, ResourceKind kind, string? unit, string cause)
        : base("line " + line + ", column " + column + (unit == null ? "" : ", " + Resource.Noun(kind) + " " + unit) + ": " + cause)
    {
        Line = line;
        Column = column;
        Unit = unit;
        Cause = cause;
    }

    /// <summary>The line, counted from 1.</summary>
    public int Line { get; }

    /// <summary>The character within the line, counted from 1.</summary>
    public int Column { get; }

    /// <summary>The id of the unit or other resource at fault, or its number from 1, as in "#3", if it has no usable id; null outside them.</summary>
    public string? Unit { get; }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }
}
