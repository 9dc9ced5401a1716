namespace TestBench.Reports.Folder;

/// <summary>Keeps a second process from writing to a run folder. The system lets go of it if its holder is killed.</summary>
internal static class FolderLock
{
    public const string FileName = ".lock";

    public static IDisposable Take(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            return new FileStream(
                path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (IOException e) when (File.Exists(path))
        {
            throw new ReportException($"{folder} is in use by a run that is still going", e);
        }
    }
}
