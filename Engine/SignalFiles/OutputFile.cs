namespace TestBench.Engine.SignalFiles;

/// <summary>Writes a file that the user named, turning the system's exceptions into messages.</summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
            write(file);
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
