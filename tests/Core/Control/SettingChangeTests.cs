using Basepoint.Control.Inputs;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Tests.Control;

public sealed class SettingChangeTests
{
    /// <summary>A value for every key, none of them its default.</summary>
    private static readonly Dictionary<string, string> Changes = new()
    {
        ["controlMode"] = "control",
        ["telemetry"] = "none",
        ["demandFrom"] = "generation",
        ["cycleMs"] = "5000",
        ["validForS"] = "77",
        ["solver"] = "mfo-bat",
        ["objective"] = "combined",
        ["emissionPrice"] = "per-unit",
        ["seed"] = "9",
        ["population"] = "8",
        ["reserveMw"] = "60",
        ["staleAfterS"] = "45",
        ["holdDemandS"] = "46",
        ["followToleranceShare"] = "0.1",
        ["followAfterS"] = "47",
        ["minSavingShare"] = "0.01",
        ["dwellS"] = "48",
        ["lookAheadMinutes"] = "49",
        ["deadbandMw"] = "0.5",
        ["meterToleranceShare"] = "0.2",
        ["unit.G2.mode"] = "swing",
        ["unit.G2.mw"] = "30",
        ["unit.G2.marginMw"] = "2",
        ["unit.G2.costFactor"] = "3",
    };

    /// <summary>These make a site of a thermal plant, which takes a new loop.</summary>
    private static readonly Dictionary<string, string> SiteChanges = new()
    {
        ["startStop"] = "command",
        ["reserveLoadShare"] = "0.2",
        ["coverLargestUnit"] = "true",
        ["importPricePerMwh"] = "91",
        ["exportPricePerMwh"] = "12",
        ["paidPeakMw"] = "3",
        ["unit.G2.outOfService"] = "true",
    };

    public static TheoryData<string> Keys => [.. SettingKeys.Live(), .. SettingKeys.OfUnit().Select(name => SettingKeys.UnitKey("G2", name))];

    [Theory]
    [MemberData(nameof(Keys))]
    public void Key_Set_ChangesItselfAlone(string key)
    {
        Fleet fleet = Cases.Load(key is "importPricePerMwh" or "exportPricePerMwh" or "paidPeakMw" ? "Plans/factory" : "ieee30-units");
        string value = Changes.GetValueOrDefault(key) ?? SiteChanges[key];

        string[] changed = [.. Published(fleet, Read(fleet, (key, value))).Except(Published(fleet, Read(fleet)))];

        Assert.Equal(key == "cycleMs" ? ["cycleMs 5000", "validForS 15"] : [$"{key} {value}"], changed, StringComparer.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("ieee30-units-valve", "auto", false)]
    [InlineData("ieee30-units", "exact", true)]
    [InlineData("ieee30-units-multifuel", "gwo", true)]
    [InlineData("kadali-6-valve", "auto", true)]
    public void AnyKey_OnceApplied_LeavesNoAllocationForALaterCycle(string name, string solver, bool mayStop)
    {
        Fleet fleet = Cases.Load(name);
        Array.Fill(fleet.MayStop, mayStop);
        (string, string)[] usual = [("controlMode", "control"), ("solver", solver)];

        // The runtime itself now and then allocates on a test's thread, so a key passes if one of three new loops allocates nothing.
        Assert.DoesNotContain(Changes.Where(change => change.Key != "objective" || fleet.Fuels.Pollutants.Length > 0), change =>
            Enumerable.Range(0, 3).All(_ => BytesAfter(fleet, Read(fleet, usual), Read(fleet, [.. usual, (change.Key, change.Value)])) > 0));
    }

    private static long BytesAfter(Fleet fleet, ControlSettings before, ControlSettings after)
    {
        var rig = new LoopRig(fleet, [.. fleet.MaxMw.Select(maxMw => 0.6 * maxMw)], settings => settings.Solver = before.Solver) { DemandMw = 0.6 * fleet.MaxMw.Sum() };
        rig.Step();
        long bytes = rig.AllocatedBytes;
        rig.Apply(after);
        for (int cycle = 0; cycle < 80; cycle++)
        {
            rig.DemandMw *= 1.006;
            rig.Step();
        }

        return rig.AllocatedBytes - bytes;
    }

    private static ControlSettings Read(Fleet fleet, params (string Key, string Value)[] keys)
    {
        var assignments = new Assignments();
        Array.ForEach(keys, key => assignments.Set(key.Key, key.Value, 0));
        var reader = new SettingsReader(fleet);
        Assert.True(reader.Read(assignments), reader.Fault);
        return reader.Settings;
    }

    private static string[] Published(Fleet fleet, ControlSettings settings)
    {
        var json = new JsonWriter(512);
        new SettingsWriter(json).Write(fleet, settings);
        return [.. System.Text.Json.JsonDocument.Parse(json.ToArray()).RootElement.EnumerateObject().Select(field => $"{field.Name} {field.Value}")];
    }
}
