namespace Basepoint.Cli.Frame;

/// <summary>A fault that the user can mend. The message names the file or option, the place and the cause.</summary>
internal sealed class BadInputException(string message, Exception? inner = null) : Exception(message, inner);
