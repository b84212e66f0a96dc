using System;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>Builds the controller from the files in flash, or says in one line why it cannot.</summary>
internal sealed class Startup(IBoard board, IMessageLink link, Host host)
{
    private const string ConfigPath = "nf.config";

    /// <summary>The file that a shortage of heap is blamed on.</summary>
    private string path = ConfigPath;

    /// <summary>Null until nf.config has been read.</summary>
    public PlantConfig? Config { get; private set; }

    /// <summary>Why <see cref="TryStart"/> returned null.</summary>
    public string Fault { get; private set; } = "";

    public Controller? TryStart()
    {
        long freeBytes = board.FreeHeapBytes;
        try
        {
            if (Start() is Controller controller && board.FreeHeapBytes >= HeapNeeds.ToServe(controller.Fleet))
            {
                return controller;
            }

            Fault = TooLarge(freeBytes);
        }
        catch (OutOfMemoryException)
        {
            Fault = TooLarge(freeBytes);
        }
        catch (CaseFormatException fault)
        {
            Fault = path + ": " + fault.Message;
        }
        catch (Exception error)
        {
            Fault = ErrorText.Of(error);
        }

        return null;
    }

    /// <summary>It stops before the heap runs out: the interpreter may skip a call or a `new` that finds no room, instead of throwing.</summary>
    /// <returns>Null if the fleet cannot fit.</returns>
    private Controller? Start()
    {
        Config = PlantConfig.Read(ReadFile(), path);
        board.Configure(Config);
        path = Config.FleetPath;
        Fleet? fleet = board.FreeHeapBytes < HeapNeeds.LeastToStartBytes ? null : CaseReader.Read(ReadFile());
        if (fleet == null || board.FreeHeapBytes < HeapNeeds.LeastToBuild(fleet))
        {
            return null;
        }

        board.Log("Read " + fleet.UnitCount.ToString() + " units. Reading the store, and building the controller.");
        return new Controller(Config, fleet, board, link, new FlashStore(board), host);
    }

    private string TooLarge(long freeBytes) =>
        path + " is too large for this board's " + HeapNeeds.Text(freeBytes) + " of heap. `basepoint budget` shows what a fleet needs; a board with PSRAM has more";

    /// <summary>The size lets a user see that the file was copied whole, which nanoff does not report.</summary>
    private byte[] ReadFile()
    {
        byte[] content = board.ReadFile(path) ?? throw new InvalidOperationException(path + " is not in flash. Deploy it with nanoff --filedeployment");
        board.Log("Reading " + path + ", " + content.Length.ToString() + " bytes.");
        return content;
    }
}
