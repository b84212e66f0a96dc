using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Inputs;

/// <summary>What the last cycle did. It is the loop's only feedback: the next plant image starts from it.</summary>
internal sealed class LastSetpoints
{
    /// <summary>Unrounded, so that a ramp below the last decimal still moves a unit. For a unit without a setpoint, the output that it was counted at.</summary>
    public readonly double[] OutputMw;
    public readonly double[] TargetMw;
    public readonly byte[] State;

    private readonly bool[] hadSetpoint;

    public LastSetpoints(Fleet fleet)
    {
        int count = fleet.UnitCount;
        OutputMw = new double[count];
        TargetMw = new double[count];
        State = new byte[count];
        hadSetpoint = new bool[count];
        for (int unit = 0; unit < count; unit++)
        {
            OutputMw[unit] = fleet.HasInitial[unit] ? fleet.InitialMw[unit] : fleet.MinMw[unit];
        }
    }

    /// <summary>False if that cycle had no dispatch, or its setpoints may not have arrived.</summary>
    public bool Exist { get; private set; }

    public bool WereInControl { get; private set; }

    /// <summary>False while the outputs are only those that the case file gives.</summary>
    public bool HaveMovedUnits { get; private set; }

    /// <summary>The most that each unit may be told, which falls while it is unloaded to stop. Null unless a horizon unloads units.</summary>
    public double[]? CeilingMw { get; private set; }

    /// <summary>Makes room for ceilings, with none in force.</summary>
    public double[] AllowCeilings()
    {
        CeilingMw = new double[OutputMw.Length];
        for (int unit = 0; unit < OutputMw.Length; unit++)
        {
            CeilingMw[unit] = Real.Huge;
        }

        return CeilingMw;
    }

    public bool WasSent(int unit) => WereInControl && hadSetpoint[unit];

    public void Record(double[] outputsMw, double[] targetsMw, byte[] states, bool[] hasSetpoint, bool isControl)
    {
        TakeOver(outputsMw);
        Array.Copy(targetsMw, TargetMw, TargetMw.Length);
        Array.Copy(states, State, State.Length);
        Array.Copy(hasSetpoint, hadSetpoint, hadSetpoint.Length);
        WereInControl = isControl;
        Exist = true;
    }

    /// <summary>Ends a cycle that had no dispatch.</summary>
    public void RecordNone(PlantImage image)
    {
        Array.Copy(image.FromMw, OutputMw, OutputMw.Length);
        Array.Copy(image.State, State, State.Length);
        Forget();
    }

    /// <summary>The next ramps start from the meters, where there are any.</summary>
    public void Forget()
    {
        Array.Clear(hadSetpoint, 0, hadSetpoint.Length);
        Exist = false;
    }

    /// <summary>Notes where another controller, or an earlier fleet, has left the units.</summary>
    public void TakeOver(double[] outputsMw)
    {
        Array.Copy(outputsMw, OutputMw, OutputMw.Length);
        HaveMovedUnits = true;
    }

    /// <summary>Lets a unit's first ramp start from the setpoint that it was sent under an earlier fleet.</summary>
    public void Resume(int unit, double setpointMw)
    {
        OutputMw[unit] = setpointMw;
        hadSetpoint[unit] = WereInControl = true;
    }
}
