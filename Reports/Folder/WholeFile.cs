using System.Text;

namespace TestBench.Reports.Folder;

/// <summary>Writes a file whole or not at all, so that a kill or a full disk never leaves half a report.</summary>
internal static class WholeFile
{
    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, byte[] content) => ReportException.Guard($"cannot write {path}", () =>
    {
        string partial = path + ".partial";
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            File.WriteAllBytes(partial, content);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    });
}
