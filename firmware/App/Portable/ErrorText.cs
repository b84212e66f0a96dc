using System;

namespace Basepoint.Firmware;

internal static class ErrorText
{
    public const string OutOfMemory = "out of memory";

    /// <summary>An exception and its causes on one line. Those that the runtime throws have only a type.</summary>
    public static string Of(Exception error)
    {
        if (IsOutOfMemory(error))
        {
            return OutOfMemory;
        }

        string? message = error.Message;
        string text = message == null || message.Length == 0 ? error.GetType().Name : message;
        return error.InnerException == null ? text : text + ": " + Of(error.InnerException);
    }

    /// <summary>M2Mqtt wraps whatever it meets in an exception of its own.</summary>
    public static bool IsOutOfMemory(Exception? error) => error != null && (error is OutOfMemoryException || IsOutOfMemory(error.InnerException));
}
