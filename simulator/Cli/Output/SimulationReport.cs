using System.Text.Json;
using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Studies.Plots;

namespace Basepoint.Cli.Output;

/// <summary>What the plant counted over a simulation, as JSON or as text.</summary>
internal sealed class SimulationReport(Simulation simulation, Fleet fleet)
{
    private readonly SimulatedPlant plant = simulation.Plant;
    private readonly Station station = simulation.Plant.Station;
    private readonly Station twin = simulation.Plant.Twin;
    private readonly PowerUnit power = PowerUnit.Of(fleet);

    public static string SavingPerMwh(SimulatedPlant plant) => Percent(plant.Twin.CostPerMwh - plant.Station.CostPerMwh, plant.Twin.CostPerMwh);

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("cycles", simulation.Cycles);
        json.WriteNumber("violations", plant.ViolationCount);
        json.WriteNumberOrNull("totalCost", station.TotalCost);
        json.WriteNumberOrNull("proRataTotalCost", twin.TotalCost);
        json.WriteNumberOrNull("demandMwh", station.DemandMwh);
        json.WriteNumberOrNull("unservedMwh", station.UnservedMwh);
        json.WriteNumberOrNull("surplusMwh", station.SurplusMwh);
        json.WriteNumberOrNull("proRataUnservedMwh", twin.UnservedMwh);
        json.WriteNumberOrNull("travelledMw", station.Units.Sum(unit => unit.TravelledMw));
        json.WriteNumberOrNull("hours", plant.NowS / 3600);
        json.WriteString("solver", simulation.Controller.Settings.Solver);
        json.WriteStrings("firstViolations", plant.FirstViolations.Select(violation => Describe(violation, PowerUnit.Megawatts)));
        json.WriteNumber("starts", plant.Crew.Starts);
        json.WriteNumber("stops", plant.Crew.Stops);
        json.WriteNumberOrNull("startCost", station.StartCost);
        json.WriteNumber("brokenTimers", plant.Crew.BrokenTimers);
        json.WriteStrings("firstBrokenTimers", plant.Crew.FirstBrokenTimers);
    }

    public void Print(TextWriter output)
    {
        double saving = twin.TotalCost - station.TotalCost;
        string currency = fleet.Currency is null ? "" : " " + fleet.Currency;
        output.WriteLine();
        output.WriteLine(Show.Text($"{fleet.Name}: {simulation.Cycles} cycles in {SimulationView.Time(plant.NowS)} of simulated time{(simulation.IsLastCycle ? "" : ", stopped early")}"));
        output.WriteFact("Fuel cost", Show.Fixed(station.TotalCost, 2) + currency);
        output.WriteFact("Shared pro rata", Show.Fixed(twin.TotalCost, 2) + currency);
        output.WriteFact("Saving", $"{Show.Fixed(saving, 2)}{currency} ({Percent(saving, twin.TotalCost)})");
        output.WriteFact("Demand", $"{Show.Number(power.From(station.DemandMwh), 6)} {power.EnergyName}");
        output.WriteFact("Unserved", $"{Show.Number(power.From(station.UnservedMwh), 3)} {power.EnergyName} ({Percent(station.UnservedMwh, station.DemandMwh)}); pro rata {Percent(twin.UnservedMwh, twin.DemandMwh)}");
        output.WriteFact("Violations", $"{plant.ViolationCount}");
        foreach (Violation violation in plant.FirstViolations)
        {
            output.WriteFact("", Describe(violation, power));
        }

        if (simulation.FollowsAdvice)
        {
            PrintCrew(output, currency);
        }

        if (Math.Abs(station.UnservedMwh - station.SurplusMwh - twin.UnservedMwh + twin.SurplusMwh) > 0.0005 * station.DemandMwh)
        {
            output.WriteLine($"The two did not deliver the same energy. For each {power.EnergyName} delivered, the saving is {SavingPerMwh(plant)}.");
        }
    }

    private void PrintCrew(TextWriter output, string currency)
    {
        output.WriteFact("Starts, stops", $"{plant.Crew.Starts}, {plant.Crew.Stops}; the fuel cost includes {Show.Fixed(station.StartCost, 2)}{currency} for starts");
        output.WriteFact("Broken timers", $"{plant.Crew.BrokenTimers}");
        foreach (string fault in plant.Crew.FirstBrokenTimers)
        {
            output.WriteFact("", fault);
        }
    }

    private static string Percent(double part, double whole) => Show.Fixed(whole == 0 ? 0 : 100 * part / Math.Abs(whole), 3) + "%";

    private static string Describe(Violation violation, PowerUnit unit) =>
        $"{SimulationView.Time(violation.AtS)}:{(int)violation.AtS % 60:00} {violation.Unit}: {unit.Text(violation.SetpointMw)} {violation.Fault}";
}
