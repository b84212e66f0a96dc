using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Studies.Plots;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Basepoint.Cli.Output;

/// <summary>One frame of the live view: what each unit really produces, beside what the controller wants of it.</summary>
internal sealed class PlantPicture(Simulation simulation, Profile screen)
{
    /// <summary>The lines of the screen that are not a unit's, and the columns that are not its bar's.</summary>
    private const int OtherLines = 15;
    private const int OtherColumns = 63;
    private const int IdLength = 10;
    private const int StateLength = 13;

    private readonly SimulatedPlant plant = simulation.Plant;
    private readonly Outcome outcome = simulation.Controller.Outcome;

    private string Marks => screen.Capabilities.Unicode ? "━─▒●" : "=-xO";

    private int BarWidth => Math.Clamp(screen.Width - OtherColumns, 8, 48);

    public static string Totals(Simulation simulation)
    {
        SimulatedPlant plant = simulation.Plant;
        string solar = plant.SolarMw > 0 ? $", solar {Figure(simulation, plant.SolarMw)}" : "";
        return $"load {Figure(simulation, plant.LoadMw)} {PowerUnit.Of(simulation.Controller.Fleet).Name}{solar}, delivered {Figure(simulation, plant.Station.DeliveredMw)}, "
            + string.Concat(plant.Station.Batteries.Take(1).Select(battery => $"charge {Show.Fixed(100 * battery.SocShare, 0)}%, "))
            + $"saving {SimulationReport.SavingPercent(plant)}, violations {plant.ViolationCount}";
    }

    public IRenderable Draw(IEnumerable<string> log)
    {
        Generator[] units = plant.Station.Units;
        int room = Math.Max(3, screen.Height - OtherLines - (plant.Fleet.ResourceCount - units.Length));
        Table table = Show.Table("Unit", ">Output", ">Setpoint", ">Target", "State", "Limit", "Range");
        table.Columns.ToList().ForEach(column => column.NoWrap().PadLeft(0));
        foreach (Generator unit in units.Take(units.Length > room ? room - 1 : room))
        {
            table.AddCells(Cells(unit));
        }

        if (units.Length > room)
        {
            table.AddCells($"+{units.Length - room + 1}");
        }

        for (int index = units.Length; index < plant.Fleet.ResourceCount; index++)
        {
            table.AddCells(ResourceCells(index));
        }

        string status = plant.IsBrokerAway ? "the broker is away" : StatusLog.Describe(simulation.Controller.Fleet, outcome);
        return new Rows([
            Text.Empty,
            Line($"{SimulationView.Time(plant.NowS)}  {Totals(simulation)}", new Style(decoration: Decoration.Bold)),
            Line($"       {status}", status == CycleStatus.Ok ? Style.Plain : new Style(Color.Yellow)),
            table,
            .. log.Select(line => Line(line, new Style(decoration: Decoration.Dim)))]);
    }

    private static string Figure(Simulation simulation, double mw)
    {
        var power = PowerUnit.Of(simulation.Controller.Fleet);
        return Show.Fixed(power.From(mw), Math.Clamp(Show.DecimalsFor(power.From(Enumerable.Range(0, simulation.Plant.Fleet.ResourceCount).Max(simulation.Plant.SizeMw)), 4), 1, 6));
    }

    private static string Cut(string text, int length) => text.Length > length ? text[..(length - 1)] + "~" : text;

    private Text Line(string text, Style style) => new(Cut(Show.Text(text), Math.Max(20, screen.Width - 1)), style);

    private string[] Cells(Generator unit)
    {
        // A command may have given the controller another fleet.
        int known = Array.IndexOf(simulation.Controller.Fleet.Ids, unit.Id);
        bool isDispatched = known >= 0 && outcome.HasDispatch;
        return
        [
            Cut(unit.Id, IdLength),
            Figure(simulation, unit.OutputMw),
            isDispatched && outcome.HasSetpoint[known] ? Figure(simulation, outcome.SetpointMw[known]) : "",
            isDispatched ? Figure(simulation, outcome.TargetMw[known]) : "",
            (known >= 0 ? UnitState.Name(outcome.State[known]) : "").PadRight(StateLength),
            (isDispatched ? UnitLimit.Name(outcome.Limit[known]) ?? "" : "").PadRight("reserve".Length),
            Bar(unit),
        ];
    }

    /// <summary>A battery's bar is its charge, a renewable's its output, and the grid's its import.</summary>
    private string[] ResourceCells(int index)
    {
        (Fleet fleet, Station station) = (plant.Fleet, plant.Station);
        double outputMw = station.OutputMw(index);
        double share = outputMw / Math.Max(1e-9, fleet.ResourceAt(index).HighestMw);
        (double? setpointMw, string state) = (null, station.Grid is { IsLost: true } ? "off" : "swing");
        if (plant.BatteryAt(index) is { } battery)
        {
            (setpointMw, share) = (battery.Mode == Plant.Physics.UnitMode.Auto ? battery.ReferenceMw : null, battery.SocShare);
            state = $"{battery.Mode.ToString().ToLowerInvariant()}, {Show.Fixed(100 * share, 0)}%";
        }
        else if (plant.RenewableAt(index) is { } renewable)
        {
            (setpointMw, state) = (renewable.LimitMw, renewable.IsOff ? "off" : outputMw < 0.99 * renewable.AvailableMw ? "curtailed" : "auto");
        }

        int full = Math.Clamp((int)Math.Round(share * BarWidth), 0, BarWidth);
        return [Cut(fleet.ResourceId(index), IdLength), Figure(simulation, outputMw), setpointMw is { } mw ? Figure(simulation, mw) : "", "", state, "", new string(Marks[0], full).PadRight(BarWidth, Marks[1])];
    }

    /// <summary>From the minimum to the rating: full up to the output, and shaded in the prohibited zones.</summary>
    private string Bar(Generator unit)
    {
        int width = BarWidth;
        double cellMw = (unit.RatedMw - unit.MinMw) / width;
        int at = unit.OutputMw < unit.MinMw - cellMw ? -1 : cellMw > 0 ? Math.Clamp((int)((unit.OutputMw - unit.MinMw) / cellMw), 0, width - 1) : width - 1;
        return string.Concat(Enumerable.Range(0, width).Select(cell =>
            Marks[cell == at ? 3 : unit.ZoneAround(unit.MinMw + ((cell + 0.5) * cellMw)) >= 0 ? 2 : cell < at ? 0 : 1]));
    }
}
