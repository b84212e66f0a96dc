using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Formats;

namespace Basepoint.Protocol;

/// <summary>What a site adds to the end of the state.</summary>
internal sealed class SiteState
{
    /// <summary>For the size of the buffer.</summary>
    public const int ResourceBytes = 200;

    private readonly JsonWriter json;
    private readonly SiteDispatch site;
    private readonly Form lists;
    private readonly Form entry;
    private readonly Form battery;
    private readonly Form renewable;
    private readonly Form grid;
    private readonly Form reserve;
    private readonly byte[][] ids;

    public SiteState(JsonWriter json, SiteDispatch site)
    {
        this.json = json;
        this.site = site;
        lists = new Form(json, ",\"batteries\":[#],\"renewables\":[#],\"grid\":");
        entry = new Form(json, "{\"id\":#,\"state\":#,\"measuredMw\":#,\"setpointMw\":#,\"targetMw\":#,\"incrementalCost\":#,\"limit\":");
        battery = new Form(json, ",\"socShare\":#,\"energyValue\":");
        renewable = new Form(json, ",\"availableMw\":");
        grid = new Form(json, ",\"peakMw\":#,\"importPricePerMwh\":#,\"exportPricePerMwh\":");
        reserve = new Form(json, ",\"reserveRequiredMw\":#,\"runHours\":[");
        ids = new byte[site.Resources.Length][];
        for (int place = 0; place < ids.Length; place++)
        {
            ids[place] = JsonWriter.Quote(site.Resources[place].Resource.Id);
        }
    }

    public void Write(bool hasDispatch)
    {
        if (ids.Length > 0)
        {
            WriteResources(hasDispatch);
        }

        reserve.Number(hasDispatch, site.RequiredReserveMw);
        reserve.Next();
        for (int unit = 0; unit < site.RunHours.Length; unit++)
        {
            if (unit > 0)
            {
                json.Byte(',');
            }

            json.Number((long)(100 * site.RunHours[unit]) / 100.0);
        }

        json.Byte(']');
    }

    private void WriteResources(bool hasDispatch)
    {
        int place = 0;
        lists.Next();
        foreach (LiveBattery each in site.Batteries)
        {
            Open(place++, hasDispatch);
            battery.Number(each.HasCharge, each.SocShare);
            battery.Number(hasDispatch, each.EnergyValue);
            json.Byte('}');
        }

        lists.Next();
        foreach (LiveRenewable each in site.Renewables)
        {
            Open(place++, hasDispatch);
            renewable.Number(each.HasMeasured && !each.MayHideMore, each.AvailableMw);
            json.Byte('}');
        }

        lists.Next();
        if (site.Grid == null)
        {
            Form.TextOrNull(json, null);
            return;
        }

        Open(place, hasDispatch);
        grid.Number(hasDispatch, site.Grid.PeakMw);
        grid.Number(hasDispatch, site.Grid.ImportPrice);
        grid.Number(hasDispatch, site.Grid.ExportPrice);
        json.Byte('}');
    }

    private void Open(int place, bool hasDispatch)
    {
        LiveResource resource = site.Resources[place];
        if (json.Bytes[json.Length - 1] == '}')
        {
            json.Byte(',');
        }

        entry.Next();
        json.Raw(ids[place]);
        entry.Word(UnitState.Name(resource.State));
        entry.Number(resource.HasMeasured, resource.MeasuredMw);
        entry.NumberPair(resource.HasSetpoint, resource.SetpointMw, hasDispatch, resource.OutputMw);
        entry.Number(hasDispatch, resource.IncrementalCost);
        entry.Word(UnitLimit.Name(resource.Limit));
    }
}
