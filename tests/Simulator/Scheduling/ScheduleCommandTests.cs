using System.Xml.Linq;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Scheduling;

public sealed class ScheduleCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Units => folder.Write("units.csv", "id,minMw,maxMw,c0,c1,c2\nA,20,200,100,10,0.01\nB,10,100,50,12,0.02\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Schedule_QuarterHours_TotalsOverTheDurationAndExports()
    {
        (string csv, string svg) = (Path.Combine(folder.Root, "out.csv"), Path.Combine(folder.Root, "out.svg"));
        string profile = folder.Write("load.csv", "Time;Load (MW)\n25.12.2026 00:00;170\n25.12.2026 00:15;200,0\n25.12.2026 00:30;230\n");

        var run = CliRun.InProcess("schedule", Units, "--profile", profile, "--json", "--csv", csv, "--plot", svg);

        Assert.Equal("optimal", (string?)run.Json["status"]);
        Assert.Equal(1890.5, (double)run.Json["objectiveValue"]!, 1e-6);
        Assert.Equal(3, run.Json["outputsMw"]!.AsArray().Count);
        Assert.StartsWith("2,25.12.2026 00:15,200,166.66", File.ReadAllLines(csv)[2]);
        Assert.Contains("Demand", XDocument.Load(svg).Root!.Value);
    }

    [Fact]
    public void Schedule_LoadAboveCapacity_NamesTheIntervalAndExits3()
    {
        var run = CliRun.InProcess("schedule", Units, "--profile", folder.Write("load.csv", "Time,Load\n07:00,170\n08:00,320\n09:00,330\n"));

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("Interval 2 (08:00, 320 MW) is the first that cannot be met (capacity): this schedule is 20 MW short", run.Out);
    }

    [Fact]
    public void Schedule_UnitThatCannotReachItsMinimum_IsUnmet()
    {
        string units = folder.Write("cold.csv", "id,minMw,maxMw,c1,initialMw,Ramp (MW/h)\nA,50,200,10,0,30\nB,10,200,12,100,200\n");

        var run = CliRun.InProcess("schedule", units, "--profile", folder.Write("load.csv", "Time,Load\n07:00,170\n08:00,180\n"), "--solver", "exact");

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("Interval 1 (07:00, 170 MW) cannot be met (ramp): A cannot reach", run.Out);
    }

    [Fact]
    public void Schedule_Interrupted_GivesUpLookingAheadAndClaimsNoProof()
    {
        string units = folder.Write("slow.csv", "id,minMw,maxMw,c1,initialMw,Ramp (MW/h)\nQuick,0,100,10,50,1000\nSlow,0,100,30,0,20\n");
        string[] arguments = ["schedule", units, "--profile", folder.Write("load.csv", "Time,Load\n07:00,50\n08:00,50\n09:00,150\n"), "--json"];

        var interrupted = CliRun.InProcess(arguments, new CancellationToken(canceled: true));

        Assert.Equal("optimal", (string?)CliRun.InProcess(arguments).Json["status"]);
        Assert.Equal((3, false), ((int)interrupted.Json["firstUnmetInterval"]!, (bool)interrupted.Json["unmetIsProven"]!));
    }

    [Fact]
    public void Schedule_KilowattsOnlyInTheTitle_AreNotTakenForMegawatts()
    {
        string[] arguments = ["schedule", Units, "--profile", folder.Write("load.csv", "Site load in kW\nTime,Load\n00:00,170000\n00:15,200000\n00:30,230000\n"), "--json"];

        CliRun.InProcess(arguments).ExpectBadInput("line 1", "--profile-unit");
        Assert.Equal(1890.5, (double)CliRun.InProcess([.. arguments, "--profile-unit", "kW"]).Json["objectiveValue"]!, 1e-6);
    }

    [Fact]
    public void Schedule_NoProfile_AsksForOne() => CliRun.InProcess("schedule", "gaing-6").ExpectBadInput("profileMw", "--profile");

    [Fact]
    public void Schedule_ObjectiveThatDoesNotSuit_IsBadInput() => CliRun.InProcess("schedule", "dynamic-10", "--objective", "loss").ExpectBadInput("losses");
}
