using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Inputs;

/// <summary>The settings that a command may change. Whoever fills them in has validated them.</summary>
internal sealed class ControlSettings
{
    /// <summary>False in advisory mode, where no setpoint is sent.</summary>
    public bool IsControl;

    /// <summary>False to run without meters, from the case's initial outputs and then the last setpoints.</summary>
    public bool NeedsTelemetry = true;

    /// <summary>True to take the demand from the sum of the units' meters, less losses.</summary>
    public bool DemandFromGeneration;
    public int CycleMs = 2000;

    /// <summary>0 for three cycles.</summary>
    public double ValidForS;
    public string Solver = "auto";
    public string Objective = "fuel";
    public string EmissionPrice = "max-max";
    public int Seed = 1;

    /// <summary>0 for the live swarm's own size.</summary>
    public int Population;
    public double ReserveMw;

    /// <summary>0 for never.</summary>
    public double StaleAfterS = 30;
    public double HoldDemandS = 30;
    public double FollowToleranceShare = 0.03;
    public double FollowAfterS = 30;
    public double MeterToleranceShare = 0.05;
    public double MinSavingShare = 0.0001;
    public double DwellS = 300;
    public double LookAheadMinutes;
    public double DeadbandMw;

    /// <summary>Null for a plant of units alone that uses none of them. Any other plant is a site.</summary>
    public SiteSettings? Site;

    /// <summary>The operator's <see cref="Inputs.UnitMode"/> for each resource.</summary>
    public readonly byte[] UnitMode;

    /// <summary>Each unit's <see cref="CostFactor"/>; null while all are 1.</summary>
    public double[]? CostFactors { get; private set; }

    // Null until one is set, which spares the device's heap.
    private double[]? unitMw;
    private double[]? marginMw;

    /// <summary>The defaults for a fleet.</summary>
    public ControlSettings(Fleet fleet)
        : this(fleet.ResourceCount)
    {
        Site = fleet.IsHybrid ? new SiteSettings(fleet) : null;
        ReserveMw = fleet.ReserveMw;
        LookAheadMinutes = fleet.IntervalMinutes;
    }

    /// <summary>The defaults that depend on no fleet.</summary>
    public ControlSettings(int unitCount) => UnitMode = new byte[unitCount];

    /// <summary>How many cycles' ramp a plan may use.</summary>
    public double LookAheadCycles => Real.Max(1, LookAheadMinutes * 60000 / CycleMs);

    /// <summary>How long a setpoint holds.</summary>
    public double SetpointLifeS => ValidForS > 0 ? ValidForS : CycleMs * 3 / 1000.0;

    /// <summary>The output of a unit that the operator has set to manual; <see cref="Real.Huge"/> to follow its meter.</summary>
    public double UnitMw(int unit) => unitMw == null ? Real.Huge : unitMw[unit];

    public void SetUnitMw(int unit, double outputMw) => (unitMw ??= Filled(Real.Huge))[unit] = outputMw;

    /// <summary>Multiplies a unit's fuel cost; never negative.</summary>
    public double CostFactor(int unit) => CostFactors == null ? 1 : CostFactors[unit];

    public void SetCostFactor(int unit, double factor) => (CostFactors ??= Filled(1))[unit] = factor;

    /// <summary>How far inside its limits a swing unit's target stays.</summary>
    public double MarginMw(int unit) => marginMw == null ? 0 : marginMw[unit];

    public void SetMarginMw(int unit, double sizeMw) => (marginMw ??= Filled(0))[unit] = sizeMw;

    private double[] Filled(double value)
    {
        double[] values = new double[UnitMode.Length];
        for (int unit = 0; unit < values.Length; unit++)
        {
            values[unit] = value;
        }

        return values;
    }
}
