using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Formats;

/// <summary>Writes a fleet as a case that reads back to the same numbers. What has its default is left out.</summary>
internal sealed class CaseWriter
{
    private readonly Fleet fleet;
    private readonly CaseLayout layout;

    private CaseWriter(Fleet fleet, JsonWriter json, bool indented)
    {
        this.fleet = fleet;
        layout = new CaseLayout(json, indented);
    }

    /// <param name="fleet">The fleet.</param>
    /// <param name="indented">True for a file, with a line for each unit, fuel and row of B; false for a message.</param>
    public static byte[] Write(Fleet fleet, bool indented)
    {
        var json = new JsonWriter(256 + (200 * fleet.UnitCount));
        new CaseWriter(fleet, json, indented).WriteCase();
        return json.ToArray();
    }

    /// <summary>Appends the case to a message, without spaces.</summary>
    public static void Write(Fleet fleet, JsonWriter json) => new CaseWriter(fleet, json, false).WriteCase();

    private void WriteCase()
    {
        layout.Open('{');
        layout.Number("format", CaseReader.Format, 0, 1);
        layout.Text("name", fleet.Name, 1);
        layout.Text("source", fleet.Source, 1);
        layout.Text("currency", fleet.Currency, 1);
        layout.Text("emissionUnit", fleet.EmissionUnit, 1);
        layout.Text("reportUnit", fleet.ReportsInKw ? "kW" : null, 1);
        layout.Number("demandMw", fleet.HasDemand ? fleet.DemandMw : Real.Huge, Real.Huge, 1);
        layout.Number("reserveMw", fleet.ReserveMw, 0, 1);
        layout.Number("reserveLoadShare", fleet.ReserveLoadShare, 0, 1);
        layout.Number("reserveMinutes", fleet.ReserveMinutes, Fleet.DefaultReserveMinutes, 1);
        layout.Flag("coverLargestUnit", fleet.CoverLargestUnit, false, 1);
        layout.Number("intervalMinutes", fleet.IntervalMinutes, 60, 1);
        layout.Key("units", 1);
        layout.Open('[');
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            WriteUnit(unit);
        }

        layout.NewLine(1);
        layout.Close(']');
        new ResourceWriter(layout).WriteAll(fleet);
        if (fleet.Losses != null)
        {
            WriteLosses(fleet.Losses);
        }

        if (fleet.ProfileMw != null)
        {
            layout.Key("profileMw", 1);
            layout.List(fleet.ProfileMw);
        }

        layout.NewLine(0);
        layout.Close('}');
        layout.NewLine(0);
    }

    private void WriteUnit(int unit)
    {
        layout.Item(2);
        layout.Open('{');
        layout.Text("id", fleet.Ids[unit], 0);
        layout.Number("bus", fleet.Bus == null ? 0 : fleet.Bus[unit], 0, 0);
        layout.Number("minMw", fleet.MinMw[unit], Real.Huge, 0);
        layout.Number("maxMw", fleet.MaxMw[unit], Real.Huge, 0);
        layout.Number("initialMw", fleet.HasInitial[unit] ? fleet.InitialMw[unit] : Real.Huge, Real.Huge, 0);
        layout.Number("rampUpMwPerH", fleet.RampUpMwPerH[unit], Real.Huge, 0);
        layout.Number("rampDownMwPerH", fleet.RampDownMwPerH[unit], Real.Huge, 0);
        layout.Number("maxReserveMw", fleet.MaxReserveMw[unit], Real.Huge, 0);
        layout.Flag("mayStop", fleet.MayStop[unit], false, 0);
        layout.Number("startCost", fleet.StartCost == null ? 0 : fleet.StartCost[unit], 0, 0);
        layout.Number("minRunMinutes", fleet.MinRunMinutes == null ? 0 : fleet.MinRunMinutes[unit], 0, 0);
        layout.Number("minRestMinutes", fleet.MinRestMinutes == null ? 0 : fleet.MinRestMinutes[unit], 0, 0);
        if (fleet.HasDetails(unit))
        {
            WriteDetails(fleet.Details(unit));
        }

        WriteZones(fleet.Zones, unit);
        layout.Key("fuels", 3);
        layout.Open('[');
        for (int fuel = fleet.Fuels.Start[unit]; fuel < fleet.Fuels.Start[unit + 1]; fuel++)
        {
            WriteFuel(fleet.Fuels, fuel);
        }

        layout.Close(']');
        layout.Close('}');
    }

    private void WriteDetails(UnitDetails details)
    {
        layout.Number("initialStateMinutes", details.InitialStateMinutes, Real.Huge, 0);
        layout.Number("coldStartCost", details.ColdAfterMinutes < Real.Huge ? details.ColdStartCost : Real.Huge, Real.Huge, 0);
        layout.Number("coldAfterMinutes", details.ColdAfterMinutes, Real.Huge, 0);
        layout.Number("startDelayS", details.StartDelayS, UnitDetails.DefaultStartDelayS, 0);
        layout.Number("runCostPerHour", details.RunCostPerHour, 0, 0);
        layout.Number("runHours", details.RunHours, 0, 0);
        layout.Number("fuelPrice", details.FuelPrice, 0, 0);
        layout.Text("fuelUnit", details.FuelUnit, 0);
        layout.Number("nonFuelCostPerMwh", details.NonFuelCostPerMwh, 0, 0);
    }

    private void WriteZones(Zones zones, int unit)
    {
        if (zones.Start[unit] == zones.Start[unit + 1])
        {
            return;
        }

        layout.Key("zonesMw", 3);
        layout.Open('[');
        for (int zone = zones.Start[unit]; zone < zones.Start[unit + 1]; zone++)
        {
            layout.Item(0);
            layout.List([zones.FromMw[zone], zones.ToMw[zone]]);
        }

        layout.Close(']');
    }

    private void WriteFuel(Fuels fuels, int fuel)
    {
        layout.Item(4);
        layout.Open('{');
        layout.Text("name", fuels.Names?[fuel], 0);
        layout.Number("fromMw", fuels.FromMw[fuel], Real.Huge, 0);
        layout.Number("toMw", fuels.ToMw[fuel], Real.Huge, 0);
        layout.Key("cost", 0);
        layout.Open('{');
        layout.Number("c0", fuels.C0[fuel], 0, 0);
        layout.Number("c1", fuels.C1[fuel], 0, 0);
        layout.Number("c2", fuels.C2[fuel], 0, 0);
        layout.Number("c3", fuels.C3[fuel], 0, 0);
        layout.Number("valveAmplitude", fuels.ValveAmplitude[fuel], 0, 0);
        layout.Number("valveFrequency", fuels.ValveFrequency[fuel], 0, 0);
        layout.Number("valveOriginMw", fuels.ValveOriginMw[fuel], fuels.FromMw[fuel], 0);
        layout.Close('}');
        if (fuels.Pollutants.Length > 0)
        {
            WriteEmissions(fuels, fuel);
        }

        layout.Close('}');
    }

    /// <summary>Names every pollutant, even with an empty curve, so that they keep their order.</summary>
    private void WriteEmissions(Fuels fuels, int fuel)
    {
        string[] keys = FuelReader.EmissionKeys();
        int at = fuel * fuels.Pollutants.Length * Fuels.EmissionTerms;
        layout.Key("emissions", 5);
        layout.Open('{');
        foreach (string pollutant in fuels.Pollutants)
        {
            layout.Key(pollutant, 0);
            layout.Open('{');
            foreach (string key in keys)
            {
                layout.Number(key, fuels.Emissions[at++], 0, 0);
            }

            layout.Close('}');
        }

        layout.Close('}');
    }

    private void WriteLosses(Losses losses)
    {
        int size = fleet.UnitCount;
        layout.Key("losses", 1);
        layout.Open('{');
        layout.Key("b", 2);
        layout.Open('[');
        double[] entries = new double[size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                entries[column] = losses.B(row, column);
            }

            layout.Item(3);
            layout.List(entries);
        }

        layout.Close(']');
        layout.Key("b0", 2);
        layout.List(losses.B0);
        layout.Number("b00", losses.B00, 0, 2);
        layout.NewLine(1);
        layout.Close('}');
    }
}
