using System;
using System.Collections.Generic;
using System.IO;
using System.Text;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// Writes a deployable image: the .pe files end to end, each padded to four bytes. Beside it goes the list of the native assemblies
/// that the board's own firmware must have, in the words of `nanoff --devicedetails`. MSBuild compiles this file as it runs.
/// </summary>
public sealed class JoinImage : Task
{
    // The header of a .pe file.
    private const string Marker = "NFMRK1";
    private const int HeaderCrcAt = 8;
    private const int BodyCrcAt = 12;
    private const int ChecksumAt = 20;
    private const int TableStartsAt = 40;
    private const int TableCount = 15;
    private const int HeaderBytes = 124;

    // The table of methods, and the last byte of a method's flags.
    private const int MethodTable = 6;
    private const int MethodBytes = 16;
    private const int HighFlagsAt = 7;
    private const byte RequireSecObject = 0x10;

    [Required]
    public string[] Assemblies { get; set; }

    [Required]
    public string Image { get; set; }

    public override bool Execute()
    {
        var image = new List<byte>();
        var natives = new List<string>();
        foreach (string path in Assemblies)
        {
            byte[] assembly = File.ReadAllBytes(path);
            if (Fault(assembly) is string fault)
            {
                Log.LogError("{0} {1}", path, fault);
                return false;
            }

            uint checksum = BitConverter.ToUInt32(assembly, ChecksumAt);
            if (checksum != 0)
            {
                natives.Add($"{Path.GetFileNameWithoutExtension(path)}, checksum 0x{checksum:X8}");
            }

            ForbidInlining(assembly);
            image.AddRange(assembly);
            image.AddRange(new byte[(4 - (assembly.Length % 4)) % 4]);
        }

        File.WriteAllBytes(Image, image.ToArray());
        File.WriteAllLines(Path.ChangeExtension(Image, "natives.txt"), natives);
        Log.LogMessage(MessageImportance.High, "{0}: {1} bytes. The board must list these native assemblies:\n  {2}", Path.GetFullPath(Image), image.Count, string.Join("\n  ", natives));
        return true;
    }

    /// <summary>
    /// When the interpreter inlines a call it leaves one slot of the stack unwritten (PushInline), and the garbage collector follows
    /// whatever lies there, which corrupts the heap. It inlines no method that has this flag, and uses the flag for nothing else.
    /// </summary>
    private static void ForbidInlining(byte[] assembly)
    {
        int end = BitConverter.ToInt32(assembly, TableStartsAt + (4 * (MethodTable + 1)));
        for (int at = BitConverter.ToInt32(assembly, TableStartsAt + (4 * MethodTable)); at + MethodBytes <= end; at += MethodBytes)
        {
            assembly[at + HighFlagsAt] |= RequireSecObject;
        }

        Array.Clear(assembly, HeaderCrcAt, 4);
        BitConverter.GetBytes(Crc(assembly, HeaderBytes, BitConverter.ToInt32(assembly, TableStartsAt + (4 * TableCount)))).CopyTo(assembly, BodyCrcAt);
        BitConverter.GetBytes(Crc(assembly, 0, HeaderBytes)).CopyTo(assembly, HeaderCrcAt);
    }

    /// <summary>CRC-32 from the highest bit, starting at 0.</summary>
    private static uint Crc(byte[] bytes, int start, int end)
    {
        uint crc = 0;
        for (int at = start; at < end; at++)
        {
            crc ^= (uint)bytes[at] << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ (crc >> 31 == 0 ? 0u : 0x04C11DB7u);
            }
        }

        return crc;
    }

    private static string Fault(byte[] assembly)
    {
        if (assembly.Length < HeaderBytes || Encoding.ASCII.GetString(assembly, 0, Marker.Length) != Marker)
        {
            return "is not an assembly of nanoFramework 1.";
        }

        // Offsets into a table have 16 bits.
        for (int at = TableStartsAt; at < TableStartsAt + (4 * TableCount); at += 4)
        {
            if (BitConverter.ToInt32(assembly, at + 4) - BitConverter.ToInt32(assembly, at) > ushort.MaxValue)
            {
                return "has more than 64 KB of code or text. Split it in firmware/Assemblies.props.";
            }
        }

        return null;
    }
}
