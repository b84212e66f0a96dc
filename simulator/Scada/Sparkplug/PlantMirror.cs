using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Scada.Sparkplug;

/// <summary>What the plant's JSON topics have said on this connection, and how far it can still be trusted.</summary>
internal sealed class PlantMirror(IClock clock, Action<string> log)
{
    private const double SilentCycles = 3;
    private const double LeastSilenceMs = 5000;

    private Dictionary<string, Document> units = [];
    private Dictionary<string, Document> advice = [];
    private HashSet<string> plantAlarms = [];
    private ILookup<string?, string?> unitAlarms = Array.Empty<string?>().ToLookup(id => id);
    private byte[] fleetJson = [];
    private double freshUntilMs = double.NegativeInfinity;
    private string? lastComplaint;

    /// <summary>Null until one is heard. It stays the same object while the fleet stays the same.</summary>
    public Fleet? Fleet { get; private set; }

    public bool IsOnline { get; private set; }

    public Document State { get; private set; } = Document.Empty;

    public Document Settings { get; private set; } = Document.Empty;

    public Quality StateQuality => State == Document.Empty ? Quality.Bad : IsOnline && clock.MonotonicMs <= freshUntilMs ? Quality.Good : Quality.Stale;

    public Quality SettingsQuality => Settings == Document.Empty ? Quality.Bad : IsOnline ? Quality.Good : Quality.Stale;

    /// <summary>A unit, battery, renewable or grid connection.</summary>
    public Document Unit(string id) => units.GetValueOrDefault(id, Document.Empty);

    public Document Advice(string id) => advice.GetValueOrDefault(id, Document.Empty);

    public bool HasAlarm(string code) => plantAlarms.Contains(code);

    public bool IsAlarmed(string id) => unitAlarms.Contains(id);

    public bool HasAlarm(string code, string id) => unitAlarms[id].Contains(code);

    /// <param name="topic">What follows the plant's name.</param>
    /// <param name="payload">Empty if a retained message was deleted.</param>
    /// <param name="retained">True if the broker replayed it.</param>
    public void Hear(string topic, byte[] payload, bool retained)
    {
        if (topic == "connection")
        {
            IsOnline = payload.AsSpan().SequenceEqual("online"u8);
            freshUntilMs = IsOnline ? freshUntilMs : double.NegativeInfinity;
        }
        else if (payload.Length == 0)
        {
            return;
        }
        else if (topic == "fleet")
        {
            HearFleet(payload);
        }
        else if (Document.Parse(payload) is not { } document)
        {
            Complain($"The {topic} topic is ignored: it is not a JSON object");
        }
        else if (topic == "settings")
        {
            Settings = document;
        }
        else
        {
            HearState(document, retained);
        }
    }

    private static Dictionary<string, Document> ByText(IEnumerable<Document> list, string field) =>
        list.Where(item => item[field] is string).DistinctBy(item => item[field]).ToDictionary(item => (string)item[field]!);

    private void HearFleet(byte[] payload)
    {
        try
        {
            Fleet = payload.AsSpan().SequenceEqual(fleetJson) ? Fleet : CaseReader.Read(payload);
            fleetJson = payload;
        }
        catch (CaseFormatException error)
        {
            Complain("The fleet topic is ignored: " + error.Message);
        }
    }

    private void HearState(Document state, bool retained)
    {
        State = state;
        units = ByText([.. state.List("units"), .. state.List("batteries"), .. state.List("renewables"), state["grid"] as Document ?? Document.Empty], "id");
        advice = ByText(state.List("advice"), "unit");
        unitAlarms = state.List("alarms").ToLookup(alarm => alarm["unit"] as string, alarm => alarm["code"] as string);
        plantAlarms = [.. ByText(state.List("alarms").Where(alarm => alarm["unit"] is null), "code").Keys];

        // A retained state has no known age: the two clocks need not agree.
        freshUntilMs = retained ? double.NegativeInfinity : clock.MonotonicMs + Math.Max(LeastSilenceMs, SilentCycles * (state["cycleMs"] as double? ?? 0));
    }

    private void Complain(string line)
    {
        if (line != lastComplaint)
        {
            log(lastComplaint = line);
        }
    }
}
