using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Swarms;

/// <summary>
/// MFO-BAT, after Ruta, section 3.4.1: a moth spirals about its flame, and then launches a bat.
/// docs/explanation/swarms.md lists where it departs from the thesis.
/// </summary>
internal sealed class MothsAndBats(Pack pack) : Swarm(pack, movesPerTurn: 2)
{
    public const string Method = "mfo-bat";

    private const double HighestFrequency = 0.333;
    private const double Loudness = 0.9;
    private const double PulseRate = 0.2;
    private const double Inertia = 0.5;

    /// <summary>The deviation of the walk at the start, as a share of each coordinate's range.</summary>
    private const double WalkShare = 0.3;
    private const int MostFlightAxes = 24;
    private const int MostWalkAxes = 8;

    // Floats halve what the device must hold, and a velocity needs no more.
    private readonly float[] velocities = new float[pack.Positions.Length];

    public override string Name { get; } = Method;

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
            KeepIfBetter(member);
        }
        else if (pack.Random.NextDouble() > PulseRate)
        {
            WalkNearBest();
            KeepIfBetter(pack.Ranking[0]);
        }
        else
        {
            // Steps 24 to 26: a bat's find is kept if the bat is loud enough, or if it is the best of all.
            FlyBat(member);
            KeepIfBetter(pack.Random.NextDouble() < Loudness ? member : pack.Ranking[0]);
        }
    }

    // Steps 12 to 18. The flames are the members in order of rank.
    private void FlyMoth(int moth)
    {
        Pack pack = Pack;
        int flames = (int)(pack.Size - (Progress * (pack.Size - 1)) + 0.5); // (3.16)
        int flameAt = pack.Ranking[moth < flames ? moth : flames - 1] * pack.Dimensions;
        double a = -1 - Progress; // (3.17), as in the original MFO
        int axes = DrawAxisCount(MostFlightAxes);
        pack.Load(moth);
        for (int moved = 0; moved < axes; moved++)
        {
            int axis = pack.Random.Next(pack.Dimensions);
            double flame = pack.Positions[flameAt + axis];
            double distance = Real.Abs(flame - pack.Trial[axis]); // (3.19)
            double t = ((a - 1) * pack.Random.NextDouble()) + 1; // (3.18)
            pack.Trial[axis] = (distance * Real.Exp(t) * Real.Cos(2 * Real.Pi * t)) + flame; // (3.20), with b = 1
        }

        pack.Space.Instructions += InstructionCosts.FlyMoth + (InstructionCosts.FlyMothPerAxis * axes);
    }

    // Steps 20 and 21.
    private void FlyBat(int moth)
    {
        Pack pack = Pack;
        int at = moth * pack.Dimensions;
        int bestAt = pack.Ranking[0] * pack.Dimensions;
        double frequency = HighestFrequency * pack.Random.NextSigned(); // (3.21)
        int axes = DrawAxisCount(MostFlightAxes);
        pack.Load(moth);
        for (int moved = 0; moved < axes; moved++)
        {
            int axis = pack.Random.Next(pack.Dimensions);
            double velocity = (Inertia * velocities[at + axis]) + ((pack.Trial[axis] - pack.Positions[bestAt + axis]) * frequency); // (3.22)
            velocities[at + axis] = (float)velocity;
            pack.Trial[axis] += velocity; // (3.23)
        }

        pack.Space.Instructions += InstructionCosts.FlyBat + (InstructionCosts.FlyBatPerAxis * axes);
    }

    // Step 22.
    private void WalkNearBest()
    {
        Pack pack = Pack;
        double h = WalkShare * (1 - Progress);
        int axes = DrawAxisCount(MostWalkAxes);
        pack.Load(pack.Ranking[0]);
        for (int moved = 0; moved < axes; moved++)
        {
            int axis = pack.Random.Next(pack.Dimensions);
            pack.Trial[axis] += h * (pack.Space.High[axis] - pack.Space.Low[axis]) * pack.Random.NextNormal();
        }

        pack.Space.Instructions += InstructionCosts.Walk + (InstructionCosts.WalkPerAxis * axes);
    }
}
