using System;

namespace Basepoint.Firmware;

internal static class ErrorText
{
    /// <summary>An exception and its causes on one line. Those that the runtime throws have only a type.</summary>
    public static string Of(Exception error)
    {
        string? message = error.Message;
        string text = message == null || message.Length == 0 ? error.GetType().Name : message;
        return error.InnerException == null ? text : text + ": " + Of(error.InnerException);
    }
}
