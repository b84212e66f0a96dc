using System;
using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;

namespace Basepoint.Control.Tracking;

/// <summary>Turns the plan in force into this cycle's setpoints: within each unit's reach, in balance, rounded and checked.</summary>
internal sealed class Tracker
{
    private readonly DemandEstimate demand;
    private readonly PlanKeeper keeper;
    private readonly ZoneCrossings crossings;
    private readonly Setpoints setpoints;
    private readonly Lease lease;
    private readonly Reach reach;
    private readonly RampBalancer balancer;
    private readonly BalanceCrossing balanceCrossing;
    private readonly SetpointWriter writer;
    private readonly FinalCheck check;

    public Tracker(PlantImage image, DemandEstimate demand, FollowWatch followWatch, PlanKeeper keeper, ZoneCrossings crossings, Setpoints setpoints, Workspace workspace)
    {
        this.demand = demand;
        this.keeper = keeper;
        this.crossings = crossings;
        this.setpoints = setpoints;
        lease = new Lease(workspace, "tracker");
        reach = new Reach(image, crossings, keeper, lease);
        balancer = new RampBalancer(image, keeper.Plan, reach, lease);
        balanceCrossing = new BalanceCrossing(image, demand, crossings, keeper);
        writer = new SetpointWriter(image, followWatch, keeper.Plan, reach, crossings, setpoints);
        check = new FinalCheck(image, lease);
    }

    /// <summary>Each unit's setpoint before rounding, or the output that it is counted at.</summary>
    public double[] OutputsMw => balancer.OutputsMw;

    /// <summary>True if it had to send a unit across a zone for the balance, and so to work out the setpoints again.</summary>
    public bool HasMovedTwice { get; private set; }

    /// <param name="isHurried">True on a board, where what the ramps leave is shared only roughly by cost.</param>
    /// <param name="handoverMw">The room that the horizon wants on a swing unit, beside that for the demand.</param>
    public void Track(bool isHurried, double handoverMw)
    {
        lease.Begin();
        Move(isHurried, handoverMw);
        HasMovedTwice = balancer.ShortfallMw != 0 && reach.IsAnyNearZone && balanceCrossing.TrySendUnit(OutputsMw, balancer.ShortfallMw);
        if (HasMovedTwice)
        {
            Move(isHurried, handoverMw);
        }

        Write();
        setpoints.PassedCheck = check.Passes(setpoints, demand.Mw);
        if (!setpoints.PassedCheck)
        {
            balancer.Hold();
            Write();
        }

        lease.End();
    }

    /// <summary>Leaves every unit without a setpoint.</summary>
    public void Withhold()
    {
        Array.Clear(setpoints.IsGiven, 0, setpoints.IsGiven.Length);
        Array.Clear(setpoints.Limit, 0, setpoints.Limit.Length);
    }

    private void Move(bool isHurried, double handoverMw)
    {
        reach.Open(demand.NextStepMw + handoverMw);
        balancer.Move(demand.Mw, isHurried);
        if (balancer.LacksReserve)
        {
            balancer.RestoreReserve(crossings.NextInLine(keeper.Plan.TargetMw));
        }
    }

    private void Write()
    {
        writer.Write(OutputsMw);
        setpoints.ShortfallMw = balancer.ShortfallMw;
        setpoints.LossMw = balancer.LossMw;
        setpoints.ReserveMw = balancer.ReserveMw;
    }
}
