namespace Basepoint.Devices;

/// <summary>Inputs and outputs that the controller's own thread must ask for and deliver, between cycles.</summary>
internal interface IPolledIo : IPlantIo
{
    /// <summary>When it next has something to do. It is in the past while it waits to be in command.</summary>
    long WakeMs { get; }

    /// <summary>Does whatever is due, without waiting. It is called from <see cref="WakeMs"/> on, and after each cycle.</summary>
    /// <param name="nowMs">The time.</param>
    /// <param name="nextCycleMs">When fresh readings are next wanted.</param>
    /// <param name="isInCommand">False to leave the equipment to another controller.</param>
    /// <param name="confirmedCycle">The last cycle in which no other controller can have been in command; 0 for none.</param>
    void Tend(long nowMs, long nextCycleMs, bool isInCommand, long confirmedCycle);

    /// <summary>Lets go of the equipment, with any orders that are still waiting.</summary>
    void Close();
}
