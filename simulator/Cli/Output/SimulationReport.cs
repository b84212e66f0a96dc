using System.Text.Json;
using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Studies.Plots;

namespace Basepoint.Cli.Output;

/// <summary>What the plant counted over a simulation, as JSON or as text.</summary>
internal sealed class SimulationReport(Simulation simulation, Fleet fleet)
{
    /// <summary>The share of the demand that advice may lose beyond what the twin does, with every set running.</summary>
    private const double MostLostShare = 0.001;

    private readonly SimulatedPlant plant = simulation.Plant;
    private readonly Station station = simulation.Plant.Station;
    private readonly Station? twin = simulation.Plant.HasTwin ? simulation.Plant.Twin : null;
    private readonly Station? ruled = simulation.Plant.RuleTwin?.Powerhouse.Station;
    private readonly PowerUnit power = PowerUnit.Of(fleet);

    /// <summary>True if the controller broke a rule of the plant, or its advice lost load.</summary>
    public bool HasFailed => plant.ViolationCount + plant.Crew.BrokenTimers > 0 || HasAdviceLostLoad;

    private bool HasAdviceLostLoad => simulation.FollowsAdvice && station.DemandMwh > 0 && station.UnservedMwh - (twin ?? ruled)!.UnservedMwh >= MostLostShare * station.DemandMwh;

    private string Currency => fleet.Currency is null ? "" : " " + fleet.Currency;

    public static string SavingPercent(SimulatedPlant plant) => IsComparable(plant) ? Percent(plant.Saving, plant.Saving + plant.Station.TotalCost) : "-";

    public static string Describe(Violation violation, PowerUnit unit) =>
        $"{SimulationView.Time(violation.AtS)}:{(int)violation.AtS % 60:00} {violation.Unit}: {unit.Text(violation.SetpointMw)} {violation.Fault}";

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("cycles", simulation.Cycles);
        json.WriteNumber("violations", plant.ViolationCount);
        json.WriteNumberOrNull("totalCost", station.TotalCost);
        json.WriteNumberOrNull("proRataTotalCost", twin?.TotalCost);
        json.WriteNumberOrNull("ruleTotalCost", ruled?.TotalCost);
        json.WriteNumberOrNull("saving", IsComparable(plant) ? plant.Saving : null);
        json.WriteNumberOrNull("demandMwh", station.DemandMwh);
        json.WriteNumberOrNull("unservedMwh", station.UnservedMwh);
        json.WriteNumberOrNull("surplusMwh", station.SurplusMwh);
        json.WriteNumberOrNull("proRataUnservedMwh", twin?.UnservedMwh);
        json.WriteNumberOrNull("proRataSurplusMwh", twin?.SurplusMwh);
        json.WriteNumberOrNull("ruleUnservedMwh", ruled?.UnservedMwh);
        json.WriteNumberOrNull("ruleSurplusMwh", ruled?.SurplusMwh);
        json.WriteNumberOrNull("travelledMw", station.Units.Sum(unit => unit.TravelledMw));
        json.WriteNumberOrNull("hours", plant.NowS / 3600);
        json.WriteString("solver", simulation.Controller.Settings.Solver);
        json.WriteStrings("firstViolations", plant.FirstViolations.Select(violation => Describe(violation, PowerUnit.Megawatts)));
        json.WriteNumber("starts", plant.Crew.Starts);
        json.WriteNumber("stops", plant.Crew.Stops);
        json.WriteNumberOrNull("startCost", station.StartCost);
        json.WriteNumber("brokenTimers", plant.Crew.BrokenTimers);
        json.WriteStrings("firstBrokenTimers", plant.Crew.FirstBrokenTimers);
        json.WriteNumberOrNull("curtailedMwh", station.CurtailedMwh);
        json.WriteNumberOrNull("shortOfReserveMinutes", station.ShortOfReserveMinutes);
        json.WriteNumbers("socShare", station.Batteries.Select(battery => battery.SocShare));
    }

    public void Print(TextWriter output)
    {
        string rival = ruled is null ? "pro rata" : "by the rule";
        output.WriteLine();
        output.WriteLine(Show.Text($"{fleet.Name}: {simulation.Cycles} cycles in {SimulationView.Time(plant.NowS)} of simulated time{(simulation.IsLastCycle ? "" : ", stopped early")}"));
        output.WriteFact(fleet.HasOnlyUnits ? "Fuel cost" : "Cost", Money(station.TotalCost));
        if (twin is not null)
        {
            output.WriteFact("Shared pro rata", Money(twin.TotalCost) + (ruled is null ? "" : ", with every set running"));
        }

        if (plant.RuleTwin is { } rule)
        {
            string name = rule.Rule.KeepsFileOrder ? "load-dependent start and stop" : "load following";
            output.WriteFact("By the rule", $"{Money(ruled!.TotalCost)}, with {name} and {rule.Powerhouse.Crew.Starts} starts");
        }

        output.WriteFact("Saving", IsComparable(plant)
            ? $"{Money(plant.Saving)} ({SavingPercent(plant)}) against {(ruled is null ? "pro rata" : "the rule")}, for the same energy"
            : $"none is claimed, since the plant lost load that it would have served {rival}");
        output.WriteFact("Demand", $"{Show.Number(power.From(station.DemandMwh), 6)} {power.EnergyName}");
        output.WriteFact("Unserved", $"{Energy(station.UnservedMwh)}; {rival} {Percent(plant.Rival.UnservedMwh, station.DemandMwh)}");
        output.WriteFact("Surplus", $"{Energy(station.SurplusMwh)}; {rival} {Percent(plant.Rival.SurplusMwh, station.DemandMwh)}");
        PrintResources(output);
        output.WriteFact("Violations", $"{plant.ViolationCount}");
        foreach (Violation violation in plant.FirstViolations)
        {
            output.WriteFact("", Describe(violation, power));
        }

        if (ruled is not null)
        {
            PrintCrew(output);
        }

        if (HasAdviceLostLoad)
        {
            output.WriteLine($"Following the advice lost {Percent(station.UnservedMwh - (twin ?? ruled)!.UnservedMwh, station.DemandMwh)} of the demand that the plant would have served {(twin is null ? rival : "with every set running")}.");
        }
    }

    /// <summary>A plant that lost 1% of the demand more than its rival saved nothing.</summary>
    private static bool IsComparable(SimulatedPlant plant) => plant.Station.UnservedMwh - plant.Rival.UnservedMwh <= 0.01 * plant.Station.DemandMwh;

    private static string Percent(double part, double whole) => Show.Fixed(whole == 0 ? 0 : 100 * part / Math.Abs(whole), 3) + "%";

    private string Money(double amount) => Show.Fixed(amount, 2) + Currency;

    private string Energy(double mwh) => $"{Show.Number(power.From(Math.Round(mwh, 9)), 3)} {power.EnergyName} ({Percent(mwh, station.DemandMwh)})";

    private void PrintResources(TextWriter output)
    {
        new FuelUse(fleet, unit => station.Units[unit].BurntCost).Print(output);
        if (fleet.Renewables.Length > 0)
        {
            output.WriteFact("Curtailed", Energy(station.CurtailedMwh));
        }

        foreach (Storage battery in station.Batteries)
        {
            output.WriteFact("Charge", $"{battery.Figures.Id} from {Show.Fixed(100 * battery.Figures.InitialSocShare, 0)}% to {Show.Fixed(100 * battery.SocShare, 0)}%");
        }

        if (fleet.IsHybrid)
        {
            output.WriteFact("Short of reserve", $"{Show.Fixed(station.ShortOfReserveMinutes, 1)} minutes");
        }
    }

    private void PrintCrew(TextWriter output)
    {
        output.WriteFact("Starts, stops", $"{plant.Crew.Starts}, {plant.Crew.Stops}; the cost includes {Money(station.StartCost)} for starts");
        output.WriteFact("Broken timers", $"{plant.Crew.BrokenTimers}");
        foreach (string fault in plant.Crew.FirstBrokenTimers)
        {
            output.WriteFact("", fault);
        }
    }
}
