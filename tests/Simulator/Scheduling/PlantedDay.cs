using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Scheduling;

namespace Basepoint.Tests.Scheduling;

/// <summary>A random fleet with a profile made from a schedule, so that it is known to have one. Most steps are at full ramp.</summary>
internal sealed record PlantedDay(Fleet Fleet, double[][] OutputsMw, double ReserveMw, SolverOptions Options)
{
    public static PlantedDay Make(int seed, bool isConvex)
    {
        var random = new Random(seed);
        int count = random.Next(2, 5);
        string[] units = [.. Enumerable.Range(0, count).Select(unit => Unit(random, unit, isConvex))];
        bool hasLosses = random.Next(2) == 0;
        string rows = string.Join(',', Enumerable.Range(0, count).Select(row => $"[{string.Join(',', Enumerable.Range(0, count).Select(column => row == column ? "1e-4" : "1e-5"))}]"));
        Fleet fleet = Cases.FromJson($$"""{"format":1,"name":"planted","units":[{{string.Join(',', units)}}]{{(hasLosses ? $",\"losses\":{{\"b\":[{rows}]}}" : "")}}}""");
        double[][] outputsMw = new double[random.Next(2, 9)][];
        for (int at = 0; at < outputsMw.Length; at++)
        {
            double[] beforeMw = at == 0 ? fleet.InitialMw : outputsMw[at - 1];
            outputsMw[at] = [.. beforeMw.Select((mw, unit) => Walk(random, fleet, unit, mw))];
        }

        double reserveMw = random.Next(3) == 0 ? 0.9 * outputsMw.Min(row => Reserve(fleet, row)) : 0;
        string[] objectives = ["fuel", "fuel", "emission", "combined", hasLosses ? "loss" : "fuel"];
        return new PlantedDay(fleet, outputsMw, reserveMw, new SolverOptions { Objective = objectives[random.Next(objectives.Length)], Gap = 1e-6, TimeLimitSeconds = 100 });
    }

    public ScheduleProblem Pose() => new(Fleet, [.. OutputsMw.Select(row => row.Sum() - Fleet.LossMw(row))], 60, ReserveMw, Options);

    /// <summary>Checks each interval against the fleet alone.</summary>
    public static void AssertFeasible(Schedule schedule)
    {
        (ScheduleProblem problem, Fleet fleet) = (schedule.Problem, schedule.Problem.Fleet);
        foreach ((int at, Step step) in schedule.Steps.Index())
        {
            Assert.Equal(problem.DemandsMw[at], step.OutputsMw.Sum() - fleet.LossMw(step.OutputsMw), 2e-7);
            Assert.True(Reserve(fleet, step.OutputsMw) >= problem.ReserveMw - 2e-7);
            foreach ((int unit, double mw) in step.OutputsMw.Index())
            {
                double beforeMw = at > 0 ? schedule.Steps[at - 1].OutputsMw[unit] : fleet.HasInitial[unit] ? fleet.InitialMw[unit] : mw;
                Assert.InRange(mw, fleet.MinMw[unit], fleet.MaxMw[unit]);
                Assert.InRange(mw - beforeMw, (-fleet.RampDownMwPerH[unit] * problem.Hours) - 1e-9, (fleet.RampUpMwPerH[unit] * problem.Hours) + 1e-9);
                Assert.Equal(-1, fleet.Zones.Forbidding(unit, mw));
            }
        }
    }

    private static double Reserve(Fleet fleet, double[] outputsMw) => outputsMw.Select((mw, unit) => fleet.UnitReserveMw(unit, mw, fleet.MaxMw[unit])).Sum();

    private static double Walk(Random random, Fleet fleet, int unit, double fromMw)
    {
        double share = Math.Clamp((4 * random.NextDouble()) - 2, -1, 1);
        double mw = Math.Clamp(fromMw + (share * (share > 0 ? fleet.RampUpMwPerH : fleet.RampDownMwPerH)[unit]), fleet.MinMw[unit], fleet.MaxMw[unit]);
        return fleet.Zones.Forbidding(unit, mw) < 0 ? mw : fromMw;
    }

    private static string Unit(Random random, int unit, bool isConvex)
    {
        string Fuel(int fromMw, int toMw) => $$$"""
            {"fromMw":{{{fromMw}}},"toMw":{{{toMw}}},"emissions":{"NOx":{"c0":9,"c1":{{{random.Next(1, 9)}}}e-1,"c2":{{{random.Next(1, 9)}}}e-3}},
             "cost":{"c0":90,"c1":{{{random.Next(5, 15)}}},"c2":{{{random.Next(4)}}}e-2,"valveAmplitude":{{{(isConvex ? 0 : 40 * random.Next(2))}}},"valveFrequency":0.07}}
            """;
        string fuels = isConvex || random.Next(3) > 0 ? Fuel(20, 200) : Fuel(20, 130) + "," + Fuel(130, 200);
        return $$"""
            {"id":"G{{unit}}","minMw":20,"maxMw":200,"initialMw":{{random.Next(20, 90)}},"rampUpMwPerH":{{random.Next(10, 60)}},"rampDownMwPerH":{{random.Next(10, 60)}},
             "maxReserveMw":{{random.Next(20, 150)}},"zonesMw":[{{(isConvex || random.Next(2) == 0 ? "" : "[90,110]")}}],"fuels":[{{fuels}}]}
            """;
    }
}
