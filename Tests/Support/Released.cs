namespace TestBench.Tests.Support;

/// <summary>The names that releases have given to users. Each release has a folder under Fixtures, which never changes.</summary>
internal static class Released
{
    public static IEnumerable<string> Files(string name) =>
        Directory.GetDirectories(Repository.PathOf("Tests/Fixtures"), "released-*").Select(folder => Path.Combine(folder, name));

    public static IEnumerable<string> Lines(string name) => Files(name).SelectMany(File.ReadLines).Distinct();

    /// <summary>The rows of a table whose cells are separated by tabs.</summary>
    public static IEnumerable<string[]> Rows(string name) => Lines(name).Select(line => line.Split('\t'));
}
