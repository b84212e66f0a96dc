using System.Threading;
using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Devices;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Runtime;

/// <summary>What the product's own hosts add to the clock, link and store. The controller calls it from the loop's thread, but for a background job.</summary>
internal class Host
{
    /// <summary>A few milliseconds of planning on a desktop, which fits the shortest cycle.</summary>
    public const int DesktopSliceInstructions = 2_000_000;

    /// <summary>Published in the state as freeHeapBytes; negative for none. It is read every cycle.</summary>
    public virtual long FreeHeapBytes => -1;

    /// <summary>Published in the state as restartReason; null for none. It is read once.</summary>
    public virtual string? RestartReason => null;

    /// <summary>Any number that differs between starts and between machines. It makes the boot id, and the default client id, unique.</summary>
    public virtual int Entropy => 0;

    /// <summary>The largest command that is worth copying out of the link; a larger one is refused unread.</summary>
    public virtual int MaxCommandBytes => 64 * 1024 * 1024;

    /// <summary>The planner's allowance in each cycle, in device instructions; 0 for one that suits a board.</summary>
    public virtual int SliceInstructions => 0;

    /// <summary>The least time to listen for another controller, for a host whose subscriptions can take longer than three short cycles to start.</summary>
    public virtual int LeastListenMs => 0;

    /// <summary>True for a host that reads the broker's user and password at each connection, and restarts a controller that <see cref="Controller.WantsRestart"/>.</summary>
    public virtual bool TakesRemoteSetup => false;

    /// <summary>True for a host that joins the network by wifi.ssid and wifi.password.</summary>
    public virtual bool JoinsWifi => false;

    /// <summary>False for a build that has left out what only a site needs.</summary>
    public virtual bool RunsSites => true;

    /// <summary>The text without the control characters that would steer a terminal.</summary>
    public static string Printable(string text)
    {
        char[] letters = text.ToCharArray();
        for (int at = 0; at < letters.Length; at++)
        {
            letters[at] = FleetRules.IsControl(letters[at]) ? '?' : letters[at];
        }

        return new string(letters);
    }

    /// <summary>Logs a line that may hold text from outside.</summary>
    public void Note(string line) => Log(Printable(line));

    /// <summary>One line about a change, such as a lost link or an accepted command. It holds no password or control character.</summary>
    public virtual void Log(string line)
    {
    }

    /// <summary>The plant's inputs and outputs, for a host that has other ways to it than the broker. It is asked for each fleet that is loaded.</summary>
    public virtual IPlantIo WirePlant(IPlantIo overBroker, Inbox inbox) => overBroker;

    /// <summary>The same for a plant whose nf.config names a Modbus device.</summary>
    /// <exception cref="ConfigException">The host has no Modbus, or a device does not suit the fleet.</exception>
    public virtual IPlantIo WireModbus(PlantConfig config, DispatchCycle cycle, IPlantIo overBroker) =>
        throw ConfigException.At(config.FileName, MeterKeys.FirstModbus(config)!.Line, "this build has no Modbus; basepoint serve has, and a board's image that is built with -p:Modbus=true");

    /// <summary>The host must join its network again, with the keys that the configuration now has.</summary>
    public virtual void WifiKeysChanged()
    {
    }

    /// <summary>Starts slow work on a thread that gives way to the loop. It may call the store, the log, <see cref="WirePlant"/>, <see cref="RefuseCase"/> and <see cref="HasRoomBeside"/>.</summary>
    /// <returns>False to have the loop do it at once, which a simulated clock needs.</returns>
    public virtual bool TryRunInBackground(ThreadStart work) => false;

    /// <summary>Why there is no room even to read a fleet of this many bytes beside the cycles, or null.</summary>
    public virtual string? RefuseText(int textBytes, Fleet inForce) => null;

    /// <summary>Why a new fleet of this size would not fit in place of the one in force, or null if it may.</summary>
    public virtual string? RefuseCase(CaseCensus census, int textBytes, Fleet inForce) => null;

    /// <summary>False if the plant in force must be given up before this fleet's is built.</summary>
    public virtual bool HasRoomBeside(Fleet fleet) => true;

    /// <summary>Whether enough is free to go on, now that this fleet's plant has been built in place of the old.</summary>
    public virtual bool HasHeadroomFor(Fleet fleet, Fleet former) => true;

    /// <summary>Called after each cycle that this controller decided, once its messages are out.</summary>
    public virtual void CycleEnded(Controller controller)
    {
    }
}
