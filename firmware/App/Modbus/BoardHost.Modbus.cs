using Basepoint.Control;
using Basepoint.Devices;
using Basepoint.Modbus;
using Basepoint.Modbus.Wire;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

// This folder is in the image only with -p:Modbus=true, and without it the trimmer drops all of shared/Modbus, whose tables take heap.
internal sealed partial class BoardHost : IModbusHost
{
    public bool AnswersAtOnce => false;

    public override IPlantIo WireModbus(PlantConfig config, DispatchCycle cycle, IPlantIo overBroker) => new ModbusPlantIo(config, cycle, overBroker, this, this);

    public byte[]? ReadMap(string name) => board.ReadFile(name) ?? board.ReadFile(name + ".json");

    public string NoSuchMap(string name) => name + " is not in flash. Deploy it with nanoff --filedeployment";

    public IByteStream Open(Endpoint endpoint)
    {
        IByteStream? serial = null;
        OpenSerial(endpoint, ref serial);
        return serial ?? new BoardSocket(endpoint, board);
    }

    /// <summary>Opens the endpoint if it is a serial port, in an image that has their library.</summary>
    partial void OpenSerial(Endpoint endpoint, ref IByteStream? stream);
}
