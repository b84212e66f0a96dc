using Basepoint.Control;
using Basepoint.Model;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;
using UnitMode = Basepoint.Plant.Physics.UnitMode;

namespace Basepoint.Tests.Plant;

/// <summary>The bundled island's day. The loop dispatches whichever sets run.</summary>
internal sealed class IslandDay
{
    public const int CycleS = 10;

    private readonly WiredPlant wired;

    private IslandDay(int seed, string solver, int slice)
    {
        ScenarioFile file = ScenarioFile.Bundled("island")!;
        Fleet fleet = file.OwnFleet()!;
        wired = new WiredPlant(fleet, file.For(fleet), solver, slice, CycleS, seed);
    }

    public Fleet Fleet => wired.Fleet;

    public SimulatedPlant Plant => wired.Plant;

    public DispatchCycle Loop => wired.Loop;

    /// <summary>For how long the sets on line had less than the required reserve above the true load.</summary>
    public double MinutesShortOfReserve { get; private set; }

    public bool LosesLoad => Plant.Station.UnservedMwh > 1e-9;

    /// <param name="decide">Gives the crew its orders after each cycle.</param>
    /// <param name="seed">Seeds the meters' noise.</param>
    /// <param name="solver">The loop's planner.</param>
    /// <param name="slice">Its instructions in a cycle; 0 for a board's.</param>
    public static IslandDay Run(Action<IslandDay> decide, int seed = 1, string solver = "auto", int slice = 0)
    {
        var day = new IslandDay(seed, solver, slice);
        for (int cycle = 1; cycle <= 86_400 / CycleS; cycle++)
        {
            day.wired.Dispatch();
            decide(day);
            day.Plant.Advance(CycleS);
            double spareMw = day.Plant.Station.Units.Where(unit => unit.Mode != UnitMode.Off).Sum(unit => unit.MaxMw) - day.Plant.LoadMw + day.Plant.SolarMw;
            day.MinutesShortOfReserve += spareMw < day.Fleet.ReserveMw ? CycleS / 60.0 : 0;
        }

        return day;
    }

    public static void FollowAdvice(IslandDay day) => day.wired.FollowAdvice();
}
