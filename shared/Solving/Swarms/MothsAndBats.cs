using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Swarms;

/// <summary>
/// MFO-BAT, after Ruta, section 3.4.1: a moth spirals about its flame, and then launches a bat.
/// docs/swarms.md lists where it departs from the thesis.
/// </summary>
internal sealed class MothsAndBats(Pack pack) : Swarm(pack, movesPerTurn: 2)
{
    public const string Method = "mfo-bat";

    private const double HighestFrequency = 0.333;

    // Floats halve what the device must hold, and a velocity needs no more.
    private readonly float[] velocities = new float[pack.Positions.Length];

    public override string Name => Method;

    public override void Reset()
    {
        base.Reset();
        Array.Clear(velocities, 0, velocities.Length);
    }

    protected override void Move(int member, int move)
    {
        Pack pack = Pack;
        if (move == 0)
        {
            FlyMoth(member);
        }
        else if (pack.Random.NextDouble() > 0.5)
        {
            WalkNearBest();
            EvaluateTrial();
            if (pack.TrialBeats(pack.Ranking[0]))
            {
                pack.Keep(pack.Ranking[0]);
            }

            return;
        }
        else
        {
            FlyBat(member);
        }

        // Steps 24 to 26: a bat's find is kept only if it is loud enough, or the best of all.
        EvaluateTrial();
        if (pack.TrialBeats(member) && (move == 0 || pack.Random.NextDouble() < 0.9 || pack.TrialBeats(pack.Ranking[0])))
        {
            pack.Keep(member);
        }
    }

    // Steps 12 to 18. The flames are the members in order of rank.
    private void FlyMoth(int moth)
    {
        Pack pack = Pack;
        int flames = (int)(pack.Size - (Progress * (pack.Size - 1)) + 0.5); // (3.16)
        int flameAt = pack.Ranking[moth < flames ? moth : flames - 1] * pack.Dimensions;
        double a = -1 - Progress; // (3.17), as in the original MFO
        int axes = DrawAxisCount(12);
        pack.Load(moth);
        for (int moved = 0; moved < axes; moved++)
        {
            int axis = pack.Random.Next(pack.Dimensions);
            double flame = pack.Positions[flameAt + axis];
            double distance = Real.Abs(flame - pack.Trial[axis]); // (3.19)
            double t = ((a - 1) * pack.Random.NextDouble()) + 1; // (3.18)
            pack.Trial[axis] = (distance * Real.Exp(t) * Real.Cos(2 * Real.Pi * t)) + flame; // (3.20)
        }

        pack.Space.Instructions += 250 + (380 * axes);
    }

    // Steps 20 and 21.
    private void FlyBat(int moth)
    {
        Pack pack = Pack;
        int at = moth * pack.Dimensions;
        int bestAt = pack.Ranking[0] * pack.Dimensions;
        double frequency = HighestFrequency * pack.Random.NextSigned(); // (3.21)
        int axes = DrawAxisCount(12);
        pack.Load(moth);
        for (int moved = 0; moved < axes; moved++)
        {
            int axis = pack.Random.Next(pack.Dimensions);
            double velocity = (0.5 * velocities[at + axis]) + ((pack.Trial[axis] - pack.Positions[bestAt + axis]) * frequency); // (3.22)
            velocities[at + axis] = (float)velocity;
            pack.Trial[axis] += velocity; // (3.23)
        }

        pack.Space.Instructions += 200 + (90 * axes);
    }

    // Step 22.
    private void WalkNearBest()
    {
        Pack pack = Pack;
        double left = 1 - Progress;
        double h = 0.3 * left;
        int axes = DrawAxisCount(4);
        pack.Load(pack.Ranking[0]);
        for (int moved = 0; moved < axes; moved++)
        {
            int axis = pack.Random.Next(pack.Dimensions);
            pack.Trial[axis] += h * (pack.Space.High[axis] - pack.Space.Low[axis]) * pack.Random.NextNormal();
        }

        pack.Space.Instructions += 200 + (130 * axes);
    }
}
