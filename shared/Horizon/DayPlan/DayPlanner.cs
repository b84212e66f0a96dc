using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>
/// The dynamic programme over running set and charge, coarse enough for a board. It sweeps backward over a few levels of charge, and then
/// walks forward with the timers. Its constructor allocates; restarting and advancing do not. docs/explanation/plan-method.md describes it.
/// </summary>
internal sealed class DayPlanner
{
    /// <summary>A set is a bit for each unit, with two more for the grid.</summary>
    public const int MostUnits = 60;

    /// <summary>What a MWh under the needed charge costs at each interval's end, as a multiple of the dearest energy.</summary>
    private const double LackOfCharge = 3;

    // What its steps cost the device, in IL instructions. DayPlannerBudgetTests holds them to the meter.
    private const int TabulatePerUnit = 1100;
    private const int ChoosePerUnitAndSet = 70;
    private const int PriceOneSwitch = 80;
    private const int OpenPerResource = 450;
    private const int WeighPerUnit = 50;
    private const int Weigh = 150;
    private const int ListPerLevel = 70;
    private const int ListPerResource = 110;
    private const int ListPerMove = 170;
    private const int StepBackPerMoveAndLevel = 36;
    private const int ComparePerLevel = 25;
    private const int BlurPerLevel = 130;
    private const int WalkPerMove = 150;

    private readonly Outlook outlook;
    private readonly UnitSteps steps;
    private readonly SetChoice sets;
    private readonly BatteryPool pool = new();
    private readonly SetMoves moves;
    private readonly CostsToGo toGo;
    private readonly Walk walk;
    private readonly Battery[] batteries;
    private readonly int levels;

    private CoarsePlan? plan;
    private Phase phase = Phase.Finished;
    private int interval;

    /// <summary>The unit or set that the phase comes to next.</summary>
    private int cursor;

    /// <summary>True while a sweep takes even the sets that must miss, because no other is left.</summary>
    private bool takesAll;
    private bool hasOpenSet;

    /// <summary>The best first set so far, and what it would cost.</summary>
    private int firstSet;
    private double firstValue;

    /// <summary>The intervals over which a change is tried against waiting.</summary>
    private int trialLength;

    /// <param name="outlook">The question, which its owner fills in anew for each plan. Its fleet has at most <see cref="MostUnits"/>.</param>
    /// <param name="levels">Of charge; at least 2.</param>
    /// <param name="mostSets">How many running sets to choose among; at least 4.</param>
    public DayPlanner(Outlook outlook, int levels, int mostSets)
    {
        this.outlook = outlook;
        batteries = outlook.Fleet.Batteries;
        this.levels = levels = batteries.Length == 0 ? 1 : levels;
        steps = new UnitSteps(outlook.Runs.Length);
        sets = new SetChoice(outlook, steps, SetChoice.MostFor(outlook.Fleet, mostSets));
        moves = new SetMoves(outlook, steps, pool, levels);
        toGo = new CostsToGo(outlook, sets, pool, levels);
        walk = new Walk(outlook, sets, pool, moves, toGo);
    }

    private enum Phase
    {
        Tabulating,
        Choosing,
        PricingSwitches,
        Sweeping,
        Starting,
        TryingChange,
        TryingToWait,
        Walking,
        Finished,
    }

    /// <summary>What a change of the present set must save, so that a tie keeps it.</summary>
    public double ChangeMargin { get; set; }

    public bool IsFinished => phase == Phase.Finished;

    public CoarsePlan NewPlan() => new(outlook.Fleet, outlook.Minutes.Length, levels);

    /// <summary>Starts on what the outlook now holds. The work is left to the slices.</summary>
    /// <param name="into">From <see cref="NewPlan"/>. It is written to only by the last slices, and its count is 0 while that lasts.</param>
    public void Restart(CoarsePlan into)
    {
        plan = into;
        Enter(Phase.Tabulating);
    }

    /// <summary>Works for one slice: at least one step, and no new step once the allowance is spent.</summary>
    /// <param name="instructions">The allowance, in the planner's own estimate of device IL instructions, so that both hosts slice alike.</param>
    /// <returns>What it spent, by the same estimate.</returns>
    public int Advance(int instructions)
    {
        int spent = 0;
        while (phase != Phase.Finished && (spent == 0 || spent < instructions))
        {
            spent += 30 + (phase == Phase.Sweeping ? Sweep() : phase < Phase.Sweeping ? Prepare() : phase == Phase.Starting ? Start() : GoForward());
        }

        return spent;
    }

    private void Enter(Phase next)
    {
        phase = next;
        cursor = 0;
    }

    private int Prepare()
    {
        int units = outlook.Runs.Length;
        if (phase == Phase.Tabulating && cursor < units)
        {
            steps.Tabulate(outlook, cursor++);
            return TabulatePerUnit;
        }

        if (phase == Phase.Tabulating)
        {
            pool.Fill(outlook, batteries, levels);
            moves.DearestPerMwh = DearestPerMwh();
            pool.LackCostPerLevel = LackOfCharge * moves.DearestPerMwh * pool.StepMwh;
            Enter(Phase.Choosing);
            return TabulatePerUnit;
        }

        if (phase == Phase.Choosing)
        {
            sets.Choose();
            Enter(Phase.PricingSwitches);
            return ChoosePerUnitAndSet * units * (sets.Count + units);
        }

        sets.PriceSwitches(cursor++);
        if (cursor == sets.Count)
        {
            interval = outlook.Count - 1;
            takesAll = hasOpenSet = false;
            Enter(Phase.Sweeping);
        }

        return PriceOneSwitch * sets.Count;
    }

    private double DearestPerMwh()
    {
        double dearest = Real.Max(1e-3, Real.Abs(outlook.FinalWorthPerMwh));
        for (int unit = 0; unit < outlook.Runs.Length; unit++)
        {
            dearest = Real.Max(dearest, 1.2 * steps.MeanPrice[unit]);
        }

        for (int at = 0; at < outlook.Count && at < outlook.ImportPrice.Length; at++)
        {
            dearest = Real.Max(dearest, Real.Abs(outlook.ImportPrice[at]) + (outlook.OverPeakPerMwh / 5));
        }

        return dearest + pool.WearPerMwh;
    }

    /// <summary>One set in one interval. The first interval needs no row, because the walk weighs it from the exact charge.</summary>
    private int Sweep()
    {
        if (interval == 0)
        {
            walk.Restart();
            firstValue = Real.Huge;
            Enter(Phase.Starting);
            return Open(0);
        }

        int spent = (cursor == 0 ? Open(interval) : 0) + Weigh + (WeighPerUnit * outlook.Runs.Length);
        int row = toGo.Row(interval, cursor);
        if (moves.Weigh(sets.Masks[cursor]) || takesAll)
        {
            moves.List(0);
            spent += (ComparePerLevel * pool.Levels * (1 + toGo.FindAfter(interval, cursor))) + Listing() + (StepBackPerMoveAndLevel * moves.Count * (1 + pool.Levels));
            spent += Blurring(interval);
            moves.StepBack(toGo.After, toGo.During, row);
            hasOpenSet = true;
        }
        else
        {
            for (int level = 0; level < pool.Levels; level++)
            {
                toGo.During[row + level] = (float)Real.Huge;
            }
        }

        if (++cursor == sets.Count)
        {
            interval -= hasOpenSet ? 1 : 0;
            takesAll = !hasOpenSet;
            hasOpenSet = false;
            cursor = 0;
        }

        return spent;
    }

    /// <summary>Weighs one first set. The present one comes first, and keeps its place in a tie.</summary>
    private int Start()
    {
        int spent = Weigh;
        if (walk.Allows(cursor, outlook.Available(0)))
        {
            double value = walk.Try(cursor) + (cursor == 0 ? 0 : ChangeMargin);
            firstSet = value < firstValue ? cursor : firstSet;
            firstValue = Real.Min(value, firstValue);
            spent += Walking() + Blurring(0);
        }

        if (++cursor == sets.Count)
        {
            Enter(firstSet == 0 ? Phase.Walking : Phase.TryingChange);
        }

        return spent;
    }

    /// <summary>
    /// The sweep knows no timers, so it may count on undoing a change sooner than they allow. A change is therefore walked until its timers
    /// have run out, and made only if it then beats waiting for one interval.
    /// </summary>
    private int GoForward()
    {
        int at = walk.Interval;
        CoarsePlan into = plan!;
        if (phase == Phase.Walking && at == 0)
        {
            into.Count = 0;
            into.UnservedMwh = 0;
        }

        int spent = Open(at) + (PriceOneSwitch * sets.Count);
        walk.Take(at > 0 ? walk.Favourite() : phase == Phase.TryingToWait ? 0 : firstSet, phase == Phase.Walking ? into : null);
        bool hasEnded = walk.Interval == outlook.Count;
        if (phase == Phase.TryingChange && (hasEnded || (walk.Locked & (sets.Masks[firstSet] ^ sets.Masks[0])) == 0))
        {
            trialLength = walk.Interval;
            firstValue = walk.Prospect + ChangeMargin;
            Enter(at == 0 ? Phase.Walking : Phase.TryingToWait);
            walk.Restart();
        }
        else if (phase == Phase.TryingToWait && walk.Interval == trialLength)
        {
            firstSet = walk.Prospect <= firstValue ? 0 : firstSet;
            Enter(Phase.Walking);
            walk.Restart();
        }
        else if (phase == Phase.Walking && hasEnded)
        {
            into.Cost = walk.Prospect;
            into.FloorMwh = pool.FloorMwh;
            into.StepMwh = pool.StepMwh;
            into.Count = outlook.Count;
            Enter(Phase.Finished);
        }

        return spent + Walking() + Blurring(at);
    }

    private int Open(int at)
    {
        moves.Open(at);
        return OpenPerResource * outlook.Fleet.ResourceCount;
    }

    private int Blurring(int at) => toGo.IsInDoubt(at) ? BlurPerLevel * pool.Levels : 0;

    private int Listing() => (ListPerLevel * pool.Levels) + (ListPerResource * outlook.Fleet.ResourceCount) + (ListPerMove * moves.Count);

    private int Walking() => Weigh + (WeighPerUnit * outlook.Runs.Length) + Listing() + (WalkPerMove * moves.Count) + (ComparePerLevel * pool.Levels * sets.Count * 2 / 3);
}
