using Basepoint.Horizon.DayPlan;
using Basepoint.Model;

namespace Basepoint.Horizon.Live;

/// <summary>The day's plan in force, and the next in the making. A board's is coarser, and takes many cycles.</summary>
internal sealed class RollingPlan
{
    /// <summary>What posing one interval costs the device for each resource, and each of the two steps that pose the rest.</summary>
    private const int PosePerResource = 300;
    private const int FinishPosing = 10_000;

    /// <summary>Of charge.</summary>
    private const int DesktopLevels = 17;
    private const int BoardLevels = 9;

    public readonly Outlook Outlook;

    private readonly OutlookWriter writer;
    private readonly LeanDay lean;
    private readonly DayPlanner planner;
    private readonly byte[] quarters;
    private readonly bool[] running;
    private CoarsePlan next;
    private long nextFirstEndMs;
    private int relieved;

    /// <summary>How many intervals of the next plan's question are written, and where they end.</summary>
    private int posed;
    private long posedToMs;

    public RollingPlan(Fleet fleet, OutlookWriter writer, bool isAmple)
    {
        this.writer = writer;
        // Prices change by the hour, so a desktop keeps to hours where there is a grid.
        quarters = !isAmple ? [1, 1, 2, 4, 4, 4, 8, 8, 12, 12, 20, 20]
            : fleet.Grid == null ? [1, 1, 2, 4, 4, 4, 4, 8, 8, 8, 12, 12, 12, 16]
            : [1, 1, 2, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 8, 8, 8, 8, 16];
        Outlook = new Outlook(fleet, quarters.Length);
        lean = new LeanDay(Outlook);
        planner = new DayPlanner(Outlook, isAmple ? DesktopLevels : BoardLevels, isAmple ? 24 : 12);
        InForce = planner.NewPlan();
        next = planner.NewPlan();
        running = new bool[fleet.UnitCount];
    }

    /// <summary>Its count is 0 until the first is finished.</summary>
    public CoarsePlan InForce { get; private set; }

    /// <summary>How many plans have been finished.</summary>
    public int Number { get; private set; }

    /// <summary>When the latest plan was begun.</summary>
    public long StartMs { get; private set; }

    /// <summary>Where the first interval of the plan in force ends.</summary>
    public long FirstEndMs { get; private set; }

    public bool IsPlanning { get; private set; }

    /// <summary>Which units run in the first interval of the plan in force.</summary>
    public bool[] Running => running;

    /// <summary>The interval of the plan in force for a time. A plan is renewed long before its second ends.</summary>
    public int IntervalAt(long timeMs) => timeMs < FirstEndMs ? 0 : 1;

    /// <summary>Gives up any plan in the making, and begins another. The work is left to <see cref="Advance"/>.</summary>
    public void Begin(long nowMs, int relievedUnit, double changeMargin)
    {
        StartMs = posedToMs = nowMs;
        relieved = relievedUnit;
        planner.ChangeMargin = changeMargin;
        posed = 0;
        IsPlanning = true;
    }

    /// <returns>True if a new plan has come into force.</returns>
    public bool Advance(int instructions)
    {
        for (; posed <= quarters.Length + 1 && instructions > 0; posed++)
        {
            if (posed < quarters.Length)
            {
                posedToMs = writer.WriteInterval(Outlook, posed, posedToMs, quarters[posed]);
                nextFirstEndMs = posed == 0 ? posedToMs : nextFirstEndMs;
                instructions -= PosePerResource * Outlook.Fleet.ResourceCount;
            }
            else if (posed == quarters.Length)
            {
                writer.Finish(Outlook, relieved);
                instructions -= FinishPosing;
            }
            else
            {
                writer.Safeguard(Outlook, lean);
                writer.Brighten(Outlook);
                planner.Restart(next);
                instructions -= FinishPosing;
            }
        }

        if (instructions > 0)
        {
            planner.Advance(instructions);
        }

        if (instructions <= 0 || !planner.IsFinished)
        {
            return false;
        }

        IsPlanning = false;
        CoarsePlan finished = next;
        next = InForce;
        InForce = finished;
        FirstEndMs = nextFirstEndMs;
        Number++;
        for (int unit = 0; unit < running.Length; unit++)
        {
            running[unit] = finished.Runs(0, unit);
        }

        return true;
    }
}
