using Basepoint.Formats;
using Basepoint.Modbus;
using Basepoint.Modbus.Maps;
using Basepoint.Modbus.Wire;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;

namespace Basepoint.Plant.Modbus;

/// <summary>A desktop's maps, sockets and serial ports.</summary>
internal sealed class DesktopModbus(string configPath) : IModbusHost
{
    public bool AnswersAtOnce => false;

    /// <summary>A plant's own copy of a bundled map comes first, because that is the one that its board gets.</summary>
    public byte[]? ReadMap(string name)
    {
        string[] paths = [name, $"{BundledMaps.Folder}/{name}.json"];
        try
        {
            if (paths.Select(path => ConfigFolder.Resolve(configPath, path)).FirstOrDefault(File.Exists) is not { } found)
            {
                return BundledMaps.Read(name);
            }

            using var file = new BinaryReader(new FileStream(found, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            return file.ReadBytes(MapReader.MaxBytes + 1);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw ConfigException.At(name, 0, "the map cannot be read: " + failure.Message);
        }
    }

    public string NoSuchMap(string name) =>
        $"there is no file or bundled map {Spelling.Quote(name)}" + (Spelling.Hint(name, BundledMaps.Names) is { Length: > 0 } hint ? hint : $"; bundled are {string.Join(", ", BundledMaps.OfEquipment)}");

    public IByteStream Open(Endpoint endpoint) => endpoint.Serial is { } format ? new SerialStream(endpoint.Place, format) : new SocketStream(endpoint.Place, endpoint.Port);
}
