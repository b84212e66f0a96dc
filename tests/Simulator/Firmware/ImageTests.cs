using System.Xml.Linq;
using Basepoint.Tests.Cli;
using Mono.Cecil;

namespace Basepoint.Tests.Firmware;

/// <summary>The steps of `dotnet build firmware/Image` that need no more than the solution's packages.</summary>
public sealed class ImageTests
{
    [Fact]
    public void Join_OfAssembliesOfOddLengths_PadsAndSealsEachListsTheNativeOnesAndRefusesOneTooLarge()
    {
        using var folder = new ScratchFolder();
        byte[] native = Assembly(133, checksum: 0x0B887B6F);
        byte[] managed = Assembly(158, checksum: 0);
        "123456789"u8.CopyTo(native.AsSpan(124));

        // Two methods.
        managed[64] = 124;
        managed[68] = 156;
        File.WriteAllBytes(Path.Combine(folder.Root, "Files.pe"), native);
        File.WriteAllBytes(Path.Combine(folder.Root, "App.pe"), managed);
        File.WriteAllBytes(Path.Combine(folder.Root, "Large.pe"), Assembly(70_000, checksum: 0));
        File.WriteAllText(Path.Combine(folder.Root, "join.proj"), $"""
            <Project DefaultTargets="Join">
              <Import Project="{Path.Combine(Checkout.Root, "firmware", "Image", "Image.targets")}" />
              <Target Name="Join">
                <JoinImage Assemblies="Files.pe;App.pe" Image="good.bin" />
                <JoinImage Assemblies="Files.pe;Large.pe" Image="bad.bin" />
              </Target>
            </Project>
            """);

        using var build = new ChildProcess("dotnet", "msbuild", Path.Combine(folder.Root, "join.proj"), "-nodeReuse:false");

        Assert.Equal(1, build.WaitForExitCode());
        byte[] image = File.ReadAllBytes(Path.Combine(folder.Root, "good.bin"));
        Assert.Equal([.. native[16..], 0, 0, 0, .. "NFMRK1"u8], image[16..142]);
        Assert.Equal(136 + 160, image.Length);

        // The published check value of this CRC, and the flag that keeps a method from being inlined.
        Assert.Equal(0x89A1897F, BitConverter.ToUInt32(image, 12));
        Assert.Equal([7, 23], Enumerable.Range(0, 36).Where(at => image[136 + 124 + at] == 0x10));
        Assert.Equal(["Files, checksum 0x0B887B6F"], File.ReadAllLines(Path.Combine(folder.Root, "good.natives.txt")));
        Assert.Contains("Large.pe has more than 64 KB", build.Output, StringComparison.Ordinal);
        Assert.False(File.Exists(Path.Combine(folder.Root, "bad.bin")));
    }

    [Fact]
    public void M2Mqtt_InTheFirmware_IsPinnedAndTouchedByOneFile()
    {
        string app = Path.Combine(Checkout.Root, "firmware", "App");
        string version = (string)XDocument.Load(Path.Combine(Checkout.Root, "Directory.Packages.props")).Descendants("PackageVersion")
            .Single(package => (string?)package.Attribute("Include") == "nanoFramework.M2Mqtt").Attribute("Version")!;

        Assert.Contains($"/{version}/", XDocument.Load(Path.Combine(app, "Basepoint.Firmware.csproj")).Descendants("M2MqttFolder").Single().Value, StringComparison.Ordinal);
        Assert.Equal(
            ["M2MqttSession.cs"],
            Directory.GetFiles(app, "*.cs", SearchOption.AllDirectories).Where(source => File.ReadAllText(source).Contains("nanoFramework.M2Mqtt", StringComparison.Ordinal)).Select(Path.GetFileName));
    }

    [SkippableFact]
    public void M2MqttSession_WhereThePackageIsRestored_IsCompiledAndIsTheEntryPoint()
    {
        const string Reason = "M2MqttSession.cs was not compiled, because nanoFramework.M2Mqtt is not restored";
        using var firmware = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, "Basepoint.Firmware.dll"));
        bool hasPackage = firmware.AssemblyReferences.Any(library => library.Name == "nanoFramework.M2Mqtt");
        if (!hasPackage)
        {
            Console.Error.WriteLine("SKIPPED: " + Reason);
        }

        Skip.IfNot(hasPackage, Reason);
        Assert.Equal("M2MqttSession", firmware.EntryPoint.DeclaringType.Name);
    }

    /// <summary>A .pe file whose last table holds all that follows the header.</summary>
    private static byte[] Assembly(int length, uint checksum)
    {
        byte[] bytes = new byte[length];
        "NFMRK1"u8.CopyTo(bytes);
        BitConverter.GetBytes(checksum).CopyTo(bytes, 20);
        BitConverter.GetBytes(length).CopyTo(bytes, 100);
        return bytes;
    }
}
