using System.Globalization;
using Basepoint.Plant.Recording;

namespace Basepoint.Scada.Dashboard.History;

/// <summary>A plant's event log for a spreadsheet.</summary>
internal static class EventCsv
{
    private const string Header = "time,ended,plant,kind,code,unit,outcome,reason,by,id,detail,savingPerHour\r\n";

    public static byte[] Write(string plant, IEnumerable<LogEntry> entries) => Csv.Encode(Header + string.Concat(entries.Select(entry => Line(plant, entry))));

    private static string Line(string plant, LogEntry entry)
    {
        string?[] texts = [plant, entry.Kind.ToString().ToLowerInvariant(), entry.Code, entry.Unit, entry.Outcome, entry.Reason?.Replace(';', ','), entry.By, entry.CommandId, entry.Detail];
        return FormattableString.Invariant($"{Time(entry.SinceMs)},{Time(entry.ClearedMs)},{string.Join(',', texts.Select(text => Csv.Text(text ?? "")))},{entry.SavingPerHour}\r\n");
    }

    private static string Time(long? unixMs) =>
        unixMs is { } at ? DateTimeOffset.FromUnixTimeMilliseconds(at).ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture) : "";
}
