using System.Runtime.InteropServices;
using System.Text;
using Basepoint.Runtime;
using Microsoft.Win32.SafeHandles;

namespace Basepoint.Plant.Hosting;

/// <summary>Keeps each record as a file. The folder is made by the first write.</summary>
internal sealed class FolderStore(string folder) : IStore
{
    public byte[]? Read(string name)
    {
        try
        {
            return File.ReadAllBytes(Path.Combine(folder, name));
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public void Write(string name, byte[] content)
    {
        string path = Path.Combine(folder, name);
        bool isNew = !File.Exists(path);
        DirectoryInfo made = Directory.CreateDirectory(folder);
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write, Share = FileShare.Read };
        if (name.StartsWith(SetupArchive.Kind, StringComparison.Ordinal) && !OperatingSystem.IsWindows())
        {
            // It holds a password.
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using (var file = new FileStream(path, options))
        {
            file.Write(content);
            file.Flush(flushToDisk: true);
        }

        // On Unix a new file's name is part of its folder, and is lost in a power cut unless that is flushed too.
        for (DirectoryInfo? above = made; isNew && above is not null && !OperatingSystem.IsWindows(); above = above.Parent)
        {
            FlushFolder(above.FullName);
        }
    }

    private static void FlushFolder(string path)
    {
        const int ReadOnly = 0;
        int descriptor = OpenFolder(Encoding.UTF8.GetBytes(path + "\0"), ReadOnly);
        if (descriptor >= 0)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }

    // .NET refuses to open a folder as a file.
    [DllImport("libc", EntryPoint = "open")]
    private static extern int OpenFolder(byte[] path, int flags);
}
