namespace Basepoint.Plant.Running;

/// <summary>The way between a simulated plant and its controller. The simulation calls it once before and once after each cycle.</summary>
internal interface IPlantGateway
{
    /// <summary>Reads every meter that lives, for the controller.</summary>
    void PublishMeters();

    /// <summary>Hands the plant the setpoints, starts and stops that have arrived.</summary>
    /// <param name="cycleS">The time for which they hold, by which their ramps are judged.</param>
    void PassOrders(double cycleS);
}
