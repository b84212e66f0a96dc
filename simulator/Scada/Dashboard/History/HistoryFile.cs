using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace Basepoint.Scada.Dashboard.History;

/// <summary>The SQLite file. One thread at a time may use it, and any call may throw.</summary>
internal sealed class HistoryFile : IDisposable
{
    public const int TrendDays = 32;
    public const int EventDays = 400;

    /// <summary>For each plant and kind.</summary>
    public const int MostEntries = 10_000;

    /// <summary>"Base" in ASCII.</summary>
    private const long ApplicationId = 0x42617365;
    private const long Format = 1;
    private const int RecalledEntries = 200;
    private const string EntryColumns = "plant, kind, id, code, unit, sinceMs, clearedMs, outcome, reason, sender, commandId, detail, savingPerHour";

    private const string Tables = """
        CREATE TABLE IF NOT EXISTS events (
          plant TEXT NOT NULL, kind INTEGER NOT NULL, id INTEGER NOT NULL, code TEXT NOT NULL, unit TEXT, sinceMs INTEGER NOT NULL, clearedMs INTEGER,
          outcome TEXT, reason TEXT, sender TEXT, commandId TEXT, detail TEXT, savingPerHour REAL, PRIMARY KEY (plant, kind, id)) WITHOUT ROWID;
        CREATE INDEX IF NOT EXISTS standing ON events (plant) WHERE clearedMs IS NULL AND outcome IS NULL;
        CREATE TABLE IF NOT EXISTS trends (
          plant TEXT NOT NULL, spanS INTEGER NOT NULL, place INTEGER NOT NULL, firstMs INTEGER NOT NULL, lastMs INTEGER NOT NULL,
          objective TEXT, numbers BLOB NOT NULL, savedTicks INTEGER NOT NULL, PRIMARY KEY (plant, spanS, place)) WITHOUT ROWID;
        """;

    private readonly SqliteConnection connection;

    /// <exception cref="InvalidDataException">The file is a database, but not one that this version may write.</exception>
    public HistoryFile(string path)
    {
        connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = 2 }.ToString());
        try
        {
            connection.Open();
            bool isEmpty = Number("SELECT count(*) FROM sqlite_master") == 0;
            if (!isEmpty && (Number("PRAGMA application_id") != ApplicationId || Number("PRAGMA user_version") > Format))
            {
                throw new InvalidDataException("it belongs to another program or a newer version, and was left alone");
            }

            Run("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 4194304");
            if (isEmpty)
            {
                Run($"BEGIN; PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Format}; {Tables} COMMIT");
            }
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>Every plant's trends, its latest entries and all that still stand.</summary>
    public Dictionary<string, PlantPast> Recall()
    {
        Dictionary<string, PlantPast> plants = [];
        PlantPast Of(string plant) => CollectionsMarshal.GetValueRefOrAddDefault(plants, plant, out _) ??= new PlantPast();
        foreach (SqliteDataReader row in Rows("SELECT plant, spanS, place, firstMs, lastMs, objective, numbers FROM trends"))
        {
            var where = new TrendPlace(row.GetString(0), row.GetInt32(1), row.GetInt32(2));
            float[] numbers = MemoryMarshal.Cast<byte, float>(row.GetFieldValue<byte[]>(6)).ToArray();
            Of(where.Plant).Buckets.Add((where, new TrendBucket(row.GetInt64(3), row.GetInt64(4), Text(row, 5) is { } objective ? string.Intern(objective) : null, numbers)));
        }

        foreach ((string plant, int kind) in Logs())
        {
            Of(plant).Entries.AddRange(Entries($"plant = $0 AND kind = $1 ORDER BY id DESC LIMIT {RecalledEntries}", plant, kind));
        }

        foreach ((string plant, PlantPast past) in plants)
        {
            past.Entries.AddRange([.. Entries("plant = $0 AND clearedMs IS NULL AND outcome IS NULL", plant).Except(past.Entries)]);
        }

        return plants;
    }

    public List<LogEntry> LogOf(string plant) => Entries("plant = $0", plant);

    /// <summary>Commits all or nothing.</summary>
    public void Save(IEnumerable<(string Plant, LogEntry Entry)> entries, IEnumerable<KeyValuePair<TrendPlace, TrendBucket>> buckets, DateTimeOffset now)
    {
        using SqliteTransaction transaction = connection.BeginTransaction();
        Replace("events", entries.Select(each => Row(each.Plant, each.Entry)));
        Replace("trends", buckets.Select(each => Row(each.Key, each.Value, now)));
        transaction.Commit();
    }

    /// <summary>Ages go by the dashboard's clock, so a plant whose clock jumps erases nothing.</summary>
    public void Prune(DateTimeOffset now)
    {
        using SqliteTransaction transaction = connection.BeginTransaction();
        Run("DELETE FROM trends WHERE savedTicks < $0", now.AddDays(-TrendDays).UtcTicks);
        foreach ((string plant, int kind) in Logs())
        {
            const string Log = "FROM events WHERE plant = $0 AND kind = $1";
            Run($"DELETE {Log} AND id <= max($2, coalesce((SELECT id {Log} ORDER BY id DESC LIMIT 1 OFFSET {MostEntries}), 0))", plant, kind, now.AddDays(-EventDays).UtcTicks);
        }

        transaction.Commit();
    }

    public void Dispose() => connection.Dispose();

    private static object?[] Row(string plant, LogEntry entry) =>
        [plant, (int)entry.Kind, entry.Id, entry.Code, entry.Unit, entry.SinceMs, entry.ClearedMs, entry.Outcome, entry.Reason, entry.By, entry.CommandId, entry.Detail, entry.SavingPerHour];

    private static object?[] Row(TrendPlace where, TrendBucket bucket, DateTimeOffset now) =>
        [where.Plant, where.SpanS, where.Place, bucket.FirstMs, bucket.LastMs, bucket.Objective, MemoryMarshal.AsBytes(bucket.Numbers.AsSpan()).ToArray(), now.UtcTicks];

    private static string? Text(SqliteDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);

    private static void Bind(SqliteCommand command, object?[] values)
    {
        command.Parameters.Clear();
        foreach ((int index, object? value) in values.Index())
        {
            command.Parameters.AddWithValue($"${index}", value is null or double.NaN ? DBNull.Value : value);
        }
    }

    private (string Plant, int Kind)[] Logs() => [.. Rows("SELECT DISTINCT plant, kind FROM events").Select(row => (row.GetString(0), row.GetInt32(1)))];

    private List<LogEntry> Entries(string condition, params object?[] values) =>
    [
        .. Rows($"SELECT {EntryColumns} FROM events WHERE {condition}", values).Select(row => new LogEntry((EntryKind)row.GetInt32(1), row.GetString(3), Text(row, 4), row.GetInt64(5))
        {
            Id = row.GetInt64(2),
            ClearedMs = row.IsDBNull(6) ? null : row.GetInt64(6),
            Outcome = Text(row, 7),
            Reason = Text(row, 8),
            By = Text(row, 9),
            CommandId = Text(row, 10),
            Detail = Text(row, 11),
            SavingPerHour = row.IsDBNull(12) ? null : row.GetDouble(12),
        }),
    ];

    /// <summary>The statement is prepared once for all the rows.</summary>
    private void Replace(string table, IEnumerable<object?[]> rows)
    {
        SqliteCommand? command = null;
        try
        {
            foreach (object?[] row in rows)
            {
                command ??= Command($"REPLACE INTO {table} VALUES ({string.Join(", ", row.Select((_, index) => $"${index}"))})", []);
                Bind(command, row);
                command.ExecuteNonQuery();
            }
        }
        finally
        {
            command?.Dispose();
        }
    }

    private IEnumerable<SqliteDataReader> Rows(string sql, params object?[] values)
    {
        using SqliteCommand command = Command(sql, values);
        using SqliteDataReader row = command.ExecuteReader();
        while (row.Read())
        {
            yield return row;
        }
    }

    private long Number(string sql) => Rows(sql).Select(row => row.GetInt64(0)).First();

    private void Run(string sql, params object?[] values)
    {
        using SqliteCommand command = Command(sql, values);
        command.ExecuteNonQuery();
    }

    private SqliteCommand Command(string sql, object?[] values)
    {
        SqliteCommand command = connection.CreateCommand();
        command.CommandText = sql;
        Bind(command, values);
        return command;
    }
}
