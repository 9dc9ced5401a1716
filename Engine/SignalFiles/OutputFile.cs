using System.Text;

namespace TestBench.Engine.SignalFiles;

/// <summary>Writes a file, turning the system's exceptions into messages for the user.</summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write) => Guarded(path, () =>
    {
        using var file = Create(path);
        write(file);
        return true;
    });

    /// <summary>As UTF-8, with no byte-order mark.</summary>
    public static void WriteText(string path, string text) => Write(path, file => file.Write(Encoding.UTF8.GetBytes(text)));

    public static Stream Create(string path) =>
        Guarded(path, () => new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite));

    private static T Guarded<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException || (e is ArgumentException && path.Length == 0))
        {
            string cause = e is DirectoryNotFoundException ? "its folder does not exist"
                : Directory.Exists(path) ? "it is a folder"
                : e.Message;
            throw new InputException($"{path}: cannot be written: {cause}", e);
        }
    }
}
