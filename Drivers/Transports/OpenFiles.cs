using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;

namespace TestBench.Drivers.Transports;

/// <summary>Which other programs have a file open, as far as Linux lets this user see. Elsewhere it finds none.</summary>
internal static class OpenFiles
{
    /// <summary>The name and number of a program that could take bytes from the port; null if there is none.</summary>
    public static string? ReaderOf(string port)
    {
        string device = File.ResolveLinkTarget(port, returnFinalTarget: true)?.FullName ?? port;
        bool isPty = device.StartsWith("/dev/pts/", StringComparison.Ordinal);

        // A script that holds a port open round the run, so that the board is not reset, takes nothing from it.
        foreach (int id in OtherProcesses().Except(AncestorsOf(Environment.ProcessId)))
        {
            var files = FilesOf(id);

            // Whoever plays the device behind a pty keeps our end open as well, and may hand it down to its children.
            bool isFarEnd = isPty && files.Exists(file => Path.GetFileName(file.Target) == "ptmx");
            bool Reads(Descriptor file) => file.Is(device, FileAccess.Read) && !(isPty && IsInherited(file, id));
            if (!isFarEnd && files.Exists(Reads))
            {
                return $"{OrElse(() => File.ReadAllText($"/proc/{id}/comm").Trim(), "a program")} (process {id})";
            }
        }

        return null;
    }

    /// <summary>What Linux calls a pipe from a child; null on other systems.</summary>
    public static string? NameOf(Stream pipe) => OperatingSystem.IsLinux() && pipe is PipeStream { SafePipeHandle: var handle }
        ? new FileInfo($"/proc/self/fd/{handle.DangerousGetHandle()}").LinkTarget
        : null;

    /// <summary>Ends what a child of ours has left behind with its output still open.</summary>
    public static void EndWritersOf(string? pipe)
    {
        bool Writes(int id) => pipe is not null && FilesOf(id).Exists(file => file.Is(pipe, FileAccess.Write));
        foreach (int id in OtherProcesses().Where(Writes))
        {
            try
            {
                using var process = Process.GetProcessById(id);
                process.Kill();
            }
            catch (Exception e) when (e is ArgumentException or InvalidOperationException or Win32Exception)
            {
                // It has ended meanwhile, or is not ours to end.
            }
        }
    }

    // The last octal digit of a descriptor's flags tells how it was opened.
    private static FileAccess AccessOf(string descriptor)
    {
        string details = descriptor.Replace("/fd/", "/fdinfo/", StringComparison.Ordinal);
        string? flags = Array.Find(File.ReadAllLines(details), line => line.StartsWith("flags:", StringComparison.Ordinal));
        return flags?[^1] switch { '0' => FileAccess.Read, '1' => FileAccess.Write, _ => FileAccess.ReadWrite };
    }

    private static bool IsInherited(Descriptor file, int id) => AncestorsOf(id).SelectMany(FilesOf)
        .Any(older => older.Target == file.Target && Path.GetFileName(older.Link) == Path.GetFileName(file.Link));

    private static IEnumerable<int> AncestorsOf(int child)
    {
        for (int id = ParentOf(child); id > 0; id = ParentOf(id))
        {
            yield return id;
        }
    }

    private static int ParentOf(int id)
    {
        const string Label = "PPid:";
        string[] status = OrElse(() => File.ReadAllLines($"/proc/{id}/status"), []);
        string? line = Array.Find(status, each => each.StartsWith(Label, StringComparison.Ordinal));
        return int.TryParse(line?[Label.Length..], out int parent) ? parent : 0;
    }

    private static IEnumerable<int> OtherProcesses() =>
        from folder in OperatingSystem.IsLinux() ? OrElse(() => Directory.GetDirectories("/proc"), []) : []
        let id = int.TryParse(Path.GetFileName(folder), out int number) ? number : 0
        where id != 0 && id != Environment.ProcessId
        select id;

    private static List<Descriptor> FilesOf(int id) =>
    [
        .. from path in OrElse(() => Directory.GetFileSystemEntries($"/proc/{id}/fd"), [])
           select new Descriptor(path, OrElse(() => new FileInfo(path).LinkTarget, null)),
    ];

    private static T OrElse<T>(Func<T> read, T otherwise)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return otherwise;
        }
    }

    private sealed record Descriptor(string Link, string? Target)
    {
        public bool Is(string target, FileAccess access) =>
            Target == target && OrElse(() => AccessOf(Link).HasFlag(access), false);
    }
}
