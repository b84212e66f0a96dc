using Basepoint.Control.Resources;
using Basepoint.Formats;
using Basepoint.Horizon.DayPlan;
using Basepoint.Horizon.Live;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Protocol;

/// <summary>The plan topic's payload. Each plan's replaces the last in one buffer.</summary>
internal sealed class PlanMessage
{
    public readonly JsonWriter Json;

    /// <summary>The most that a number takes with its comma, in a plant of under 1,000 MW.</summary>
    private const int NumberBytes = 9;

    private readonly Fleet fleet;
    private readonly Form form;
    private readonly byte[] ids;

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
        form = new Form(Json, "{\"start\":#,\"minutes\":[#],\"load\":[#],\"ids\":[#],\"outputsMw\":[#],\"socShare\":[#],\"forecast\":#}");
    }

    /// <summary>Comes in the cycle in which the plan was finished, while its outlook still stands.</summary>
    public void Write(SiteHorizon horizon, LiveBattery[] batteries)
    {
        RollingPlan rolling = horizon.Plan!;
        CoarsePlan plan = rolling.InForce;
        Json.Clear();
        form.Next();
        IsoTime.Write(Json, horizon.Forecaster.Clock.IsSet ? rolling.StartMs : 0);
        form.Next();
        List(rolling.Outlook.Minutes, 0, plan.Count);
        form.Next();
        List(rolling.Outlook.LoadMw, 0, plan.Count);
        form.Next();
        Json.Raw(ids);
        form.Next();
        for (int interval = 0; interval < plan.Count; interval++)
        {
            Json.Raw(interval == 0 ? "[" : ",[");
            List(plan.OutputsMw, interval * fleet.ResourceCount, fleet.ResourceCount);
            Json.Byte(']');
        }

        form.Next();
        WriteCharges(rolling, batteries);
        form.Word(horizon.Forecaster.IsAnyGiven ? "given" : "own");
        form.Next();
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
