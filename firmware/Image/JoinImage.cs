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
    private const int ChecksumAt = 20;
    private const int TableStartsAt = 40;
    private const int TableCount = 15;
    private const int HeaderBytes = 124;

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

            image.AddRange(assembly);
            image.AddRange(new byte[(4 - (assembly.Length % 4)) % 4]);
        }

        File.WriteAllBytes(Image, image.ToArray());
        File.WriteAllLines(Path.ChangeExtension(Image, "natives.txt"), natives);
        Log.LogMessage(MessageImportance.High, "{0}: {1} bytes. The board must list these native assemblies:\n  {2}", Path.GetFullPath(Image), image.Count, string.Join("\n  ", natives));
        return true;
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
