using System.Text;
using Basepoint.Control.Reporting;
using Basepoint.Model;

namespace Basepoint.Plant.Recording;

/// <summary>
/// A CSV file with a row for each cycle. A file holds one fleet's columns: when they change, the record goes on in
/// NAME-2.csv, and so on. A disk that fails is reported and tried again, and never stops the controller.
/// </summary>
internal sealed class CycleRecord : IDisposable
{
    private readonly string path;
    private readonly Action<string> log;
    private readonly Backlog? backlog;
    private bool isBehind;
    private FileStream? file;
    private Fleet? fleetOfFile;

    /// <param name="path">The file.</param>
    /// <param name="replace">True to replace an earlier record there, false to go on with it.</param>
    /// <param name="log">Is told of a change of file, and of a failure to write.</param>
    /// <param name="backlog">Writes the rows of a controller that must not wait for the disk; null to write them at once.</param>
    /// <exception cref="InvalidDataException">The file cannot be written, or holds something else.</exception>
    public CycleRecord(string path, bool replace, Action<string> log, Backlog? backlog = null)
    {
        this.backlog = backlog;
        this.path = path;
        this.log = log;
        try
        {
            using FileStream existing = Open(path);
            if (FirstLine(existing) is { } line && !line.StartsWith(CycleColumns.Signature, StringComparison.Ordinal))
            {
                throw new InvalidDataException($"{path}: the file exists and is not a record, so it was left alone; name another for --record");
            }

            existing.SetLength(replace ? 0 : existing.Length);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new InvalidDataException($"{path}: the record cannot be written: {error.Message}");
        }
    }

    /// <summary>True while rows are being lost.</summary>
    public bool IsFailing { get; private set; }

    public void Write(long unixTimeMs, long cycle, Fleet fleet, Outcome outcome)
    {
        string row = CycleColumns.Row(unixTimeMs, cycle, outcome) + "\n";
        if (backlog is null)
        {
            Append(fleet, row);
            return;
        }

        bool wasBehind = isBehind;
        isBehind = !backlog.TryAdd(() => Append(fleet, row));
        if (isBehind && !wasBehind)
        {
            log("Cannot write the record: its disk does not answer");
        }
    }

    public void Dispose()
    {
        if (backlog is null)
        {
            Close();
            return;
        }

        backlog.TryAdd(Close);
        backlog.Dispose();
    }

    /// <summary>A full disk takes part of a line before it fails, and that part is cut off again.</summary>
    private static void WriteWhole(FileStream file, ReadOnlySpan<byte> line)
    {
        long lengthBefore = file.Position;
        try
        {
            file.Write(line);
        }
        catch
        {
            file.SetLength(lengthBefore);
            throw;
        }
    }

    /// <summary>Unbuffered, so that a kill loses no row.</summary>
    private static FileStream Open(string path) => new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

    private static string? FirstLine(FileStream file)
    {
        using var reader = new StreamReader(file, leaveOpen: true);
        return file.Length == 0 ? null : reader.ReadLine() ?? "";
    }

    private static bool TryContinue(FileStream file, string header)
    {
        string? first = FirstLine(file);
        if (first is null)
        {
            WriteWhole(file, Csv.Encode(header + "\n"));
        }
        else if (first == header)
        {
            // A power cut may have left half a row.
            file.Seek(-1, SeekOrigin.End);
            file.Write(file.ReadByte() == '\n' ? [] : "\n"u8);
        }

        return first is null || first == header;
    }

    private void Append(Fleet fleet, string row)
    {
        try
        {
            if (file is null || fleet != fleetOfFile)
            {
                Close();
                (file, fleetOfFile) = (OpenFor(CycleColumns.Header(fleet)), fleet);
            }

            WriteWhole(file, Encoding.UTF8.GetBytes(row));
            IsFailing = false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException or NotSupportedException)
        {
            if (!IsFailing)
            {
                // That is how .NET reports a file at its file system's limit.
                log($"Cannot write the record: {(error is ArgumentOutOfRangeException ? "the file is too large" : error.Message)}");
            }

            IsFailing = true;
            Close();
        }
    }

    private void Close()
    {
        file?.Dispose();
        file = null;
    }

    private FileStream OpenFor(string header)
    {
        for (int part = 1; ; part++)
        {
            string partPath = part == 1 ? path : $"{Path.ChangeExtension(path, null)}-{part}{Path.GetExtension(path)}";
            file = Open(partPath);
            if (TryContinue(file, header))
            {
                if (part > 1)
                {
                    log($"The fleet has other columns than {path}, so the record goes on in {partPath}");
                }

                return file;
            }

            Close();
        }
    }
}
