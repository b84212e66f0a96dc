using Basepoint.Control.Resources;
using Basepoint.Formats;
using Basepoint.Horizon.DayPlan;
using Basepoint.Horizon.Live;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Protocol;

/// <summary>The plan topic's payload. Each plan's replaces the last in one buffer, and takes a board a few cycles to write.</summary>
internal sealed class PlanMessage
{
    public readonly JsonWriter Json;

    /// <summary>The most that a number takes with its comma, in a plant of under 1,000 MW.</summary>
    private const int NumberBytes = 9;

    /// <summary>What printing it costs the device.</summary>
    private const int NumberInstructions = 250;

    private readonly Fleet fleet;
    private readonly Form head;
    private readonly byte[] ids;
    private int step;

    public PlanMessage(Fleet fleet, int intervals)
    {
        this.fleet = fleet;
        var list = new JsonWriter(16 * fleet.ResourceCount);
        for (int index = 0; index < fleet.ResourceCount; index++)
        {
            list.Raw(index == 0 ? "" : ",");
            list.Text(fleet.ResourceId(index));
        }

        ids = list.ToArray();
        Json = new JsonWriter(192 + ids.Length + (intervals * NumberBytes * (fleet.ResourceCount + fleet.Batteries.Length + 3)));
        head = new Form(Json, "{\"start\":#,\"minutes\":[#],\"load\":[#],\"ids\":[#],\"outputsMw\":[");
    }

    /// <summary>Starts on the plan in force.</summary>
    public void Begin()
    {
        Json.Clear();
        step = 0;
    }

    /// <summary>Writes on for a slice. No other plan may be begun meanwhile, since it would overwrite the outlook.</summary>
    /// <returns>True once the message is whole.</returns>
    public bool Advance(SiteHorizon horizon, LiveBattery[] batteries)
    {
        RollingPlan rolling = horizon.Plan!;
        int count = rolling.InForce.Count;
        int width = fleet.ResourceCount;
        for (int numbers = horizon.Slice / NumberInstructions; numbers >= 0 && step <= count + 1; step++)
        {
            numbers -= step == 0 ? 2 * count : step <= count ? width : count * batteries.Length;
            if (step == 0)
            {
                WriteHead(horizon, count);
            }
            else if (step <= count)
            {
                Json.Raw(step == 1 ? "[" : ",[");
                List(rolling.InForce.OutputsMw, (step - 1) * width, width);
                Json.Byte(']');
            }
            else
            {
                Json.Raw("],\"socShare\":[");
                WriteCharges(rolling, batteries);
                Json.Raw(horizon.Forecaster.IsAnyGiven ? "],\"forecast\":\"given\"}" : "],\"forecast\":\"own\"}");
            }
        }

        return step > count + 1;
    }

    private void WriteHead(SiteHorizon horizon, int count)
    {
        RollingPlan rolling = horizon.Plan!;
        head.Next();
        IsoTime.Write(Json, horizon.Forecaster.Clock.IsSet ? rolling.StartMs : 0);
        head.Next();
        List(rolling.Outlook.Minutes, 0, count);
        head.Next();
        List(rolling.Outlook.LoadMw, 0, count);
        head.Next();
        Json.Raw(ids);
        head.Next();
    }

    /// <summary>The pooled batteries are taken to be equally full.</summary>
    private void WriteCharges(RollingPlan rolling, LiveBattery[] batteries)
    {
        Outlook outlook = rolling.Outlook;
        double floorMwh = 0, spanMwh = 1e-12;
        for (int place = 0; place < batteries.Length; place++)
        {
            Battery battery = batteries[place].Battery;
            floorMwh += outlook.IsPooled[place] ? battery.MinSocShare * battery.CapacityMwh : 0;
            spanMwh += outlook.IsPooled[place] ? (battery.MaxSocShare - battery.MinSocShare) * battery.CapacityMwh : 0;
        }

        for (int interval = 0; interval < rolling.InForce.Count; interval++)
        {
            double full = Real.Clamp((rolling.InForce.StoredMwh[interval] - floorMwh) / spanMwh, 0, 1);
            Json.Raw(interval == 0 ? "[" : ",[");
            for (int place = 0; place < batteries.Length; place++)
            {
                Battery battery = batteries[place].Battery;
                Json.Raw(place == 0 ? "" : ",");
                Json.Number(outlook.IsPooled[place] ? battery.MinSocShare + (full * (battery.MaxSocShare - battery.MinSocShare)) : batteries[place].SocShare);
            }

            Json.Byte(']');
        }
    }

    private void List(float[] values, int first, int count)
    {
        for (int at = first; at < first + count; at++)
        {
            if (at > first)
            {
                Json.Byte(',');
            }

            Json.Number(values[at]);
        }
    }
}
