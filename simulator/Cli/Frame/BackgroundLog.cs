using System.Text;
using Basepoint.Plant.Recording;
using Microsoft.Win32.SafeHandles;

namespace Basepoint.Cli.Frame;

/// <summary>Standard error for a command that keeps running. It never blocks and never throws: what cannot be written is counted, and owned up to later.</summary>
internal sealed class BackgroundLog(TextWriter error) : TextWriter
{
    private readonly TextWriter target = ApartFromConsole(error);
    private readonly Backlog backlog = new();
    private int lostLines;

    public override Encoding Encoding => error.Encoding;

    /// <summary>What a stream throws when its disk is full, its file too large, or its other end closed.</summary>
    public static bool IsWriteFailure(Exception failure) => failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException or ObjectDisposedException;

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        if (!backlog.TryAdd(() => WriteNow(value)))
        {
            Interlocked.Increment(ref lostLines);
        }
    }

    /// <summary>Waits for the lines so far, unless they are stuck.</summary>
    public override void Flush() => backlog.Drain();

    protected override void Dispose(bool disposing)
    {
        backlog.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>On Unix the console writes both of its streams under one lock, so a full pipe on this one would stop standard output too.</summary>
    private static TextWriter ApartFromConsole(TextWriter error)
    {
        const int StandardError = 2;
        if (OperatingSystem.IsWindows() || !ReferenceEquals(error, Console.Error) || !Console.IsErrorRedirected)
        {
            return error;
        }

        try
        {
            var stream = new FileStream(new SafeFileHandle(StandardError, ownsHandle: false), FileAccess.Write, bufferSize: 0);

            // A file may be shared with standard output, and a stream of its own would write over that.
            return stream.CanSeek ? error : new StreamWriter(stream) { AutoFlush = true };
        }
        catch (Exception failure) when (IsWriteFailure(failure))
        {
            return Null;
        }
    }

    private void WriteNow(string? text)
    {
        int lostBefore = Interlocked.Exchange(ref lostLines, 0);
        try
        {
            target.Write(lostBefore == 0 ? text : $"basepoint: {lostBefore} lines of this log could not be written{NewLine}{text}");
        }
        catch (Exception failure) when (IsWriteFailure(failure))
        {
            Interlocked.Add(ref lostLines, lostBefore + 1);
        }
    }
}
