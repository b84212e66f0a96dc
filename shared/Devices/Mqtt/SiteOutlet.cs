using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Formats;

namespace Basepoint.Devices.Mqtt;

/// <summary>What only a site sends: the setpoints of its batteries and renewables, and the requests to run or to stop.</summary>
internal sealed class SiteOutlet
{
    private readonly MeterTopics topics;
    private readonly IMessageOutlet outlet;
    private readonly string[] runTopics;
    private readonly JsonWriter json = new(96);
    private readonly Form run;

    public SiteOutlet(MeterTopics topics, int unitCount, IMessageOutlet outlet)
    {
        this.topics = topics;
        this.outlet = outlet;
        run = new Form(json, "{\"run\":#,\"cycle\":#,\"validForS\":#}");
        runTopics = new string[unitCount];
        for (int unit = 0; unit < unitCount; unit++)
        {
            runTopics[unit] = topics.Run(unit);
        }
    }

    public void Send(Outcome outcome, SetpointMessage setpoint, long cycle, double validForS)
    {
        for (int index = runTopics.Length; index < topics.Setpoint.Length; index++)
        {
            if (outcome.IsSent(index))
            {
                setpoint.Write(outcome.SentMw(index), outcome.ExpectedMw(index));
                outlet.Publish(topics.Setpoint[index], setpoint.Json.Bytes, setpoint.Json.Length, atLeastOnce: false, retain: false);
            }
        }

        for (int unit = 0; unit < runTopics.Length; unit++)
        {
            byte request = outcome.Run(unit);
            if (request != RunRequest.None)
            {
                json.Clear();
                run.Next();
                json.Raw(request == RunRequest.Run ? "true" : "false");
                run.Integer(cycle);
                run.Number(true, validForS);
                run.Next();
                outlet.Publish(runTopics[unit], json.Bytes, json.Length, atLeastOnce: false, retain: false);
            }
        }
    }
}
