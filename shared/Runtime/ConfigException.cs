using System;

namespace Basepoint.Runtime;

/// <summary>An nf.config or a store with which the controller cannot start. The message names the place and the cause, and no password.</summary>
public sealed class ConfigException : Exception
{
    private ConfigException(string message)
        : base(message)
    {
    }

    /// <param name="fileName">The file at fault.</param>
    /// <param name="line">Counted from 1; 0 for the file as a whole.</param>
    /// <param name="cause">What is wrong.</param>
    internal static ConfigException At(string fileName, int line, string cause) =>
        new(Host.Printable(fileName + (line > 0 ? ": line " + line.ToString() : "") + ": " + cause));
}
