namespace Basepoint.Solving.Swarms;

/// <summary>A method of moving a pack, one evaluation at a time. In each iteration every member has its turn; the first only evaluates.</summary>
/// <param name="pack">The members.</param>
/// <param name="movesPerTurn">The evaluations that a member's turn takes.</param>
internal abstract class Swarm(Pack pack, int movesPerTurn)
{
    private const double SnappedShare = 0.8;

    public readonly Pack Pack = pack;

    /// <summary>How many iterations the method's schedule spans.</summary>
    public int Iterations;

    /// <summary>How many are complete.</summary>
    public int Iteration;

    private int member;
    private int move;

    /// <summary>The solver's name on the command line. Keep it in a field: on the device, loading a literal allocates.</summary>
    public abstract string Name { get; }

    public virtual int PaperIterations => 400;

    /// <summary>If set, it receives the best member's value after each iteration, as far as it has room.</summary>
    public double[]? History { get; set; }

    public bool IsFinished => Iteration >= Iterations;

    /// <summary>From 0 at the start of the schedule toward 1 at its end.</summary>
    protected double Progress => (double)Iteration / Iterations;

    /// <summary>The iterations that it takes to spend a number of evaluations.</summary>
    public long IterationsFor(long evaluations) => evaluations <= Pack.Size ? 1 : 2 + ((evaluations - Pack.Size - 1) / (Pack.Size * movesPerTurn));

    /// <summary>Goes back to the start. The caller resets the pack, which may be shared.</summary>
    public virtual void Reset() => Iteration = member = move = 0;

    /// <summary>Makes exactly one evaluation.</summary>
    public void Step()
    {
        Pack.Space.Instructions += InstructionCosts.SwarmStep;
        if (Pack.IsStale(member))
        {
            Pack.Load(member);
            if (Iteration > 0)
            {
                // A member that rejoins a search under way could not compete off the valve points.
                Pack.Space.Snap(Pack.Trial);
            }

            Pack.Space.Evaluate(Pack.Trial);
            Pack.Keep(member);
            if (Iteration > 0)
            {
                return;
            }
        }
        else
        {
            Move(member, move);
            if (++move < movesPerTurn)
            {
                return;
            }
        }

        EndTurn();
    }

    /// <summary>Builds a trial, evaluates it once, and keeps it or not.</summary>
    /// <param name="member">Whose turn it is.</param>
    /// <param name="move">Which of the turn's evaluations this is, from 0.</param>
    protected abstract void Move(int member, int move);

    /// <summary>Evaluates the trial. Most trials are snapped first; the rest can find minima that lie beside such points.</summary>
    protected void EvaluateTrial() => Pack.Space.EvaluateMove(Pack, snaps: Pack.Random.NextDouble() < SnappedShare);

    /// <summary>Evaluates the trial, and moves a member there if that is better than where it is.</summary>
    protected void KeepIfBetter(int member)
    {
        EvaluateTrial();
        if (Pack.TrialBeats(member))
        {
            Pack.Keep(member);
        }
    }

    /// <summary>How many coordinates a move should change: from one up to a limit.</summary>
    /// <remarks>Beyond a hundred coordinates, every other draw raises the limit in proportion, or most coordinates would never move.</remarks>
    protected int DrawAxisCount(int most)
    {
        int dimensions = Pack.Dimensions;
        if (dimensions > 100 && Pack.Random.Next(2) == 0)
        {
            most = most * dimensions / 100;
        }

        return 1 + Pack.Random.Next(most < Pack.Space.MostAxes ? most : Pack.Space.MostAxes);
    }

    private void EndTurn()
    {
        move = 0;
        if (++member < Pack.Size)
        {
            return;
        }

        if (History != null && Iteration < History.Length)
        {
            History[Iteration] = Pack.Values[Pack.Ranking[0]];
        }

        member = 0;
        Iteration++;
    }
}
