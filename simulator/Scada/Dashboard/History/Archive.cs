using Microsoft.Data.Sqlite;

namespace Basepoint.Scada.Dashboard.History;

/// <summary>
/// Keeps the history. The file is read once at the start and then written by a thread of its own, so neither the broker's feed nor
/// the page ever waits for a disk. What cannot be saved yet waits in memory, and without a file that is all the history there is.
/// </summary>
internal sealed class Archive : IDisposable
{
    private const int MostUnsavedEntries = 10_000;
    private const int SqliteCorrupt = 11;
    private const int SqliteNotADatabase = 26;

    private static readonly TimeSpan EntryPace = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan RetryPace = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan TrendPace = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan PrunePace = TimeSpan.FromMinutes(10);

    private readonly SortedDictionary<long, (string Plant, LogEntry Entry)> unsavedEntries = [];
    private readonly Dictionary<TrendPlace, TrendBucket> unsavedBuckets = [];
    private readonly ManualResetEventSlim ending = new();
    private readonly Lock memoryGate = new();
    private readonly Lock fileGate = new();
    private readonly string? path;
    private readonly TimeProvider clock;
    private readonly Action<string> log;
    private readonly Thread? writer;
    private Dictionary<string, PlantPast> past = [];
    private HistoryFile? file;
    private long lastId;
    private long? prunedAt;
    private volatile string? fault;

    /// <param name="path">Null to keep the history in memory.</param>
    /// <param name="clock">Dates what is saved, for its retention.</param>
    /// <param name="log">Is told when saving fails, and when it works again.</param>
    public Archive(string? path, TimeProvider clock, Action<string> log)
    {
        (this.path, this.clock, this.log) = (path is null ? null : Path.GetFullPath(path), clock, log);
        if (path is not null)
        {
            Use(opened => past = opened.Recall());
            lastId = past.Values.SelectMany(plant => plant.Entries).Max(entry => (long?)entry.Id) ?? 0;
            writer = new Thread(KeepSaving) { IsBackground = true, Name = "history" };
            writer.Start();
        }
    }

    /// <summary>Why nothing is being saved, or null.</summary>
    public string? Fault => fault;

    /// <summary>Hands over what earlier runs left of a plant, once.</summary>
    public PlantPast Recall(string plant)
    {
        lock (memoryGate)
        {
            return past.Remove(plant, out PlantPast? found) ? found : new PlantPast();
        }
    }

    /// <summary>Adds an entry, or replaces the one with its id.</summary>
    /// <returns>The entry with its id.</returns>
    public LogEntry Record(string plant, LogEntry entry)
    {
        lock (memoryGate)
        {
            entry = entry.Id != 0 ? entry : entry with { Id = lastId = Math.Max(lastId + 1, clock.GetUtcNow().UtcTicks) };
            unsavedEntries[entry.Id] = (plant, entry);
            if (unsavedEntries.Count > MostUnsavedEntries)
            {
                unsavedEntries.Remove(unsavedEntries.Keys.First());
            }

            return entry;
        }
    }

    public void Record(TrendPlace where, TrendBucket bucket)
    {
        if (path is null)
        {
            return;
        }

        lock (memoryGate)
        {
            unsavedBuckets[where] = bucket;
        }
    }

    /// <summary>All that is kept of a plant's log, oldest first.</summary>
    public LogEntry[] LogOf(string plant)
    {
        lock (fileGate)
        {
            List<LogEntry> saved = [];
            if (path is not null && !ending.IsSet)
            {
                Use(opened => saved = opened.LogOf(plant));
            }

            lock (memoryGate)
            {
                return [.. unsavedEntries.Values.Where(each => each.Plant == plant).Select(each => each.Entry).UnionBy(saved, entry => entry.Id).OrderBy(entry => entry.Id)];
            }
        }
    }

    public void Dispose()
    {
        ending.Set();
        writer?.Join();
        lock (fileGate)
        {
            file?.Dispose();
            file = null;
        }
    }

    private void KeepSaving()
    {
        long trendsSavedAt = clock.GetTimestamp();
        for (bool isLast = false; !isLast;)
        {
            isLast = ending.Wait(fault is null ? EntryPace : RetryPace);
            bool withTrends = isLast || fault is not null || clock.GetElapsedTime(trendsSavedAt) >= TrendPace;
            trendsSavedAt = withTrends ? clock.GetTimestamp() : trendsSavedAt;
            lock (fileGate)
            {
                Save(withTrends);
            }
        }
    }

    private void Save(bool withTrends)
    {
        (string Plant, LogEntry Entry)[] entries;
        KeyValuePair<TrendPlace, TrendBucket>[] buckets;
        lock (memoryGate)
        {
            entries = [.. unsavedEntries.Values];
            buckets = withTrends ? [.. unsavedBuckets] : [];
        }

        if ((entries.Length + buckets.Length == 0 && fault is null) || !Use(opened => opened.Save(entries, buckets, clock.GetUtcNow())))
        {
            return;
        }

        lock (memoryGate)
        {
            // What changed meanwhile is saved the next time.
            Array.ForEach([.. entries.Where(each => unsavedEntries.GetValueOrDefault(each.Entry.Id) == each)], each => unsavedEntries.Remove(each.Entry.Id));
            Array.ForEach([.. buckets.Where(each => unsavedBuckets[each.Key] == each.Value)], each => unsavedBuckets.Remove(each.Key));
        }

        Report(cause: null);
        if (prunedAt is not { } then || clock.GetElapsedTime(then) >= PrunePace)
        {
            prunedAt = clock.GetTimestamp();
            Use(opened => opened.Prune(clock.GetUtcNow()));
        }
    }

    /// <summary>Whatever goes wrong with the file, or with SQLite's native library, costs history and nothing else.</summary>
    private bool Use(Action<HistoryFile> work)
    {
        try
        {
            if (file is null || !File.Exists(path))
            {
                file?.Dispose();
                file = new HistoryFile(path!);
            }

            work(file);
            return true;
        }
        catch (Exception error)
        {
            file?.Dispose();
            file = null;
            if (!IsDamage(error) || !SetAside())
            {
                Report(error.GetBaseException().Message.TrimEnd('.'));
            }

            return false;
        }
    }

    /// <summary>What is no database at all may be some other file, named by mistake. Only its name can tell.</summary>
    private bool IsDamage(Exception error) => error is SqliteException { SqliteErrorCode: var code }
        && (code == SqliteCorrupt || (code == SqliteNotADatabase && Path.GetExtension(path) is ".db" or ".sqlite" or ".sqlite3"));

    private bool SetAside()
    {
        string aside = $"{path}.damaged-{clock.GetUtcNow():yyyyMMdd-HHmmss}";
        try
        {
            foreach (string part in ((string[])["-wal", "-shm", ""]).Where(part => File.Exists(path + part)))
            {
                File.Move(path + part, aside + part);
            }

            log($"The history was damaged, and begins again. The old file is now {aside}");
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private void Report(string? cause)
    {
        if (cause != fault)
        {
            fault = cause;
            log(cause is null ? "The history is being saved again." : $"The history cannot be saved in {path}: {cause}. The page goes on; --history names another file.");
        }
    }
}
