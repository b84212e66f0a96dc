using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Protocol;

/// <summary>The state topic's payload. Each cycle's replaces the last in one buffer, which is sized for the fleet.</summary>
internal sealed class StateMessage
{
    public readonly JsonWriter Json;

    private const int PlantBytes = 740;
    private const int UnitBytes = 138;
    private const int PollutantBytes = 24;

    private readonly Fleet fleet;
    private readonly Form state;
    private readonly Form unitState;

    /// <summary>Null for a fleet in which no unit may stop.</summary>
    private readonly Form? adviceEntry;

    /// <summary>Null unless the plant is a site.</summary>
    private readonly SiteState? siteState;

    /// <summary>The units' ids as JSON strings, one after the other, and where each starts.</summary>
    private readonly byte[] ids;
    private readonly int[] idStart;

    public StateMessage(Fleet fleet, SiteDispatch? site = null)
    {
        int count = fleet.UnitCount;
        var idList = new JsonWriter(8 * count);
        idStart = new int[count + 1];
        for (int unit = 0; unit < count; unit++)
        {
            idList.Text(fleet.Ids[unit]);
            idStart[unit + 1] = idList.Length;
        }

        this.fleet = fleet;
        ids = idList.ToArray();
        Json = new JsonWriter(PlantBytes + (UnitBytes * count) + ids.Length + (PollutantBytes * fleet.Fuels.Pollutants.Length)
            + (site == null ? 0 : SiteState.ResourceBytes * (1 + site.Resources.Length)));
        siteState = site == null ? null : new SiteState(Json, site);
        unitState = new Form(Json, "{\"id\":#,\"state\":#,\"measuredMw\":#,\"setpointMw\":#,\"targetMw\":#,\"incrementalCost\":#,\"limit\":");
        adviceEntry = fleet.AnyMayStop || site != null ? new Form(Json, "{\"unit\":#,\"action\":#,\"savingPerHour\":#},") : null;
        state = new Form(
            Json,
            ",\"time\":#,\"controlMode\":#,\"status\":#,\"reason\":#"
            + ",\"demandMw\":#,\"otherMw\":#,\"shortfallMw\":#,\"reserveAvailableMw\":#,\"lossMw\":#"
            + ",\"fuelCost\":#,\"emissions\":#,\"measuredFuelCost\":#,\"targetFuelCost\":#,\"proRataFuelCost\":#,\"savingPerHour\":#"
            + ",\"marginalCost\":#,\"boundPrice\":#,\"gap\":#,\"foundBy\":#,\"planCause\":#,\"units\":[#],\"alarms\":[#],\"advice\":[#]"
            + ",\"badInputs\":#,\"cycleMs\":#,\"cycleTimeMs\":#,\"freeHeapBytes\":#,\"restartReason\":#,\"version\":\"" + Product.Version + "\"}");
    }

    public void Write(Outcome outcome, ControlSettings settings, Health health)
    {
        Json.Clear();
        Json.Raw(health.Opening);
        Json.Integer(health.Cycle);
        state.Next();
        IsoTime.Write(Json, health.UnixTimeMs);
        state.Word(settings.IsControl ? "control" : "advisory");
        state.Word(outcome.Status);
        state.Word(outcome.Reason);
        WriteBalance(outcome);
        WriteCosts(outcome);
        WritePlan(outcome);
        WriteUnits(outcome);
        WriteAlarms(outcome);
        state.Next();
        if (outcome.Advice != null && outcome.Advice.Count > 0)
        {
            WriteAdvice(outcome.Advice);
        }

        state.Integer(outcome.BadInputs);
        state.Integer(settings.CycleMs);
        WriteHealth(health);
        siteState?.Write(outcome.HasDispatch);
        state.Next();
    }

    private void WriteBalance(Outcome outcome)
    {
        state.Number(outcome.HasDemand, outcome.DemandMw);
        state.Number(outcome.HasDemand, outcome.OtherMw);
        state.Number(outcome.HasDispatch, outcome.ShortfallMw);
        state.Number(outcome.HasDispatch, outcome.ReserveAvailableMw);
        state.Number(outcome.HasDispatch, outcome.LossMw);
    }

    private void WriteCosts(Outcome outcome)
    {
        state.Number(outcome.HasDispatch, outcome.FuelCost);
        state.Next();
        Json.Byte('{');
        for (int pollutant = 0; outcome.HasDispatch && pollutant < outcome.Emissions.Length; pollutant++)
        {
            Separate('{');
            Json.Text(fleet.Fuels.Pollutants[pollutant]);
            Json.Byte(':');
            Json.Number(outcome.Emissions[pollutant]);
        }

        Json.Byte('}');
        state.Number(outcome.HasDispatch, outcome.MeasuredFuelCost);
        state.Number(outcome.HasDispatch, outcome.TargetFuelCost);
        state.Number(outcome.HasDispatch, outcome.ProRataFuelCost);
        state.Number(outcome.HasSaving, outcome.Saving);
    }

    private void WritePlan(Outcome outcome)
    {
        state.Number(outcome.HasMarginalCost, outcome.MarginalCost);
        state.Number(outcome.HasBoundPrice, outcome.BoundPrice);
        state.Next();
        if (outcome.HasGap)
        {
            Json.Brief(outcome.Gap);
        }
        else
        {
            Form.TextOrNull(Json, null);
        }

        state.Word(outcome.HasDispatch && outcome.FoundBy.Length > 0 ? outcome.FoundBy : null);
        state.Word(outcome.HasDispatch ? outcome.PlanCause : null);
    }

    private void WriteUnits(Outcome outcome)
    {
        Form form = unitState;
        JsonWriter json = Json;
        bool hasDispatch = outcome.HasDispatch;
        byte[] states = outcome.State, limits = outcome.Limit;
        bool[] hasMeasured = outcome.HasMeasured, hasSetpoint = outcome.HasSetpoint;
        double[] metersMw = outcome.MeasuredMw, setpointsMw = outcome.SetpointMw, targetsMw = outcome.TargetMw, incrementalCosts = outcome.IncrementalCost;
        state.Next();
        for (int unit = 0; unit < states.Length; unit++)
        {
            form.Next();
            json.Raw(ids, idStart[unit], idStart[unit + 1] - idStart[unit]);
            form.Word(UnitState.Name(states[unit]));
            form.Number(hasMeasured[unit] && (states[unit] != UnitState.Off || !outcome.HasDeadReading(unit)), metersMw[unit]);
            form.NumberPair(hasSetpoint[unit], setpointsMw[unit], hasDispatch, targetsMw[unit]);
            form.Number(hasDispatch, incrementalCosts[unit]);
            form.Word(hasDispatch ? UnitLimit.Name(limits[unit]) : null);

            // A word leaves room for these.
            json.Bytes[json.Length] = (byte)'}';
            json.Bytes[json.Length + 1] = (byte)',';
            json.Length += 2;
        }

        json.Length -= states.Length > 0 ? 1 : 0;
    }

    private void WriteAlarms(Outcome outcome)
    {
        state.Next();
        WriteAlarms(outcome.Alarms, null);
        int[] ofUnit = outcome.UnitAlarms;
        for (int unit = 0; unit < ofUnit.Length; unit++)
        {
            if (ofUnit[unit] != 0)
            {
                WriteAlarms(ofUnit[unit], fleet.ResourceId(unit));
            }
        }
    }

    private void WriteAlarms(int alarms, string? unitId)
    {
        for (; alarms != 0; alarms -= Alarm.First(alarms))
        {
            Separate('[');
            Json.Raw("{\"code\":\"");
            Json.Raw(Alarm.Code(Alarm.First(alarms)));
            Json.Raw("\",\"unit\":");
            Form.TextOrNull(Json, unitId);
            Json.Byte('}');
        }
    }

    private void WriteAdvice(AdviceList advice)
    {
        Form form = adviceEntry!;
        byte[] actions = advice.Action;
        for (int unit = 0; unit < actions.Length; unit++)
        {
            if (AdviceList.IsPublished(actions[unit]))
            {
                form.Next();
                Json.Raw(ids, idStart[unit], idStart[unit + 1] - idStart[unit]);
                form.Word(actions[unit] == AdviceList.Start ? "start" : "stop");
                form.Number(true, advice.SavingPerHour[unit]);
                form.Next();
            }
        }

        Json.Length--;
    }

    private void WriteHealth(Health health)
    {
        state.Integer(health.CycleTimeMs);
        state.Number(health.FreeHeapBytes >= 0, health.FreeHeapBytes);
        state.Next();
        Json.Raw(health.RestartReason);
    }

    private void Separate(char opening)
    {
        if (Json.Bytes[Json.Length - 1] != opening)
        {
            Json.Byte(',');
        }
    }
}
