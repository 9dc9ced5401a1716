using System.Buffers;

namespace TestBench.Drivers.Transports;

/// <summary>Finds the file of a rig's <c>command</c>, as the system's shell would.</summary>
/// <param name="Folders">Those of PATH.</param>
/// <param name="Extensions">Those that a name may leave out, in the order in which they are tried.</param>
internal sealed record ProgramSearch(string[] Folders, string[] Extensions)
{
    private static readonly SearchValues<char> SpecialToCmd = SearchValues.Create("\"%!&|<>^()\r\n");

    /// <summary>The kinds of file that Windows can start without a shell.</summary>
    public static string[] WindowsExtensions { get; } = [".com", ".exe", ".bat", ".cmd"];

    public static ProgramSearch OfThisSystem => new(
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator),
        OperatingSystem.IsWindows() ? WindowsExtensions : []);

    /// <param name="rigFolder">Where a relative path starts.</param>
    public string Find(string program, string rigFolder)
    {
        bool isPath = program.AsSpan().ContainsAny('/', '\\');
        string[] folders = isPath ? [rigFolder] : Folders;
        string[] names = [.. Extensions.Select(extension => program + extension), program];
        return folders.SelectMany(folder => names.Select(name => Path.GetFullPath(Path.Combine(folder, name))))
            .FirstOrDefault(File.Exists)
            ?? throw new BenchException(isPath
                ? $"{Path.GetFullPath(program, rigFolder)} does not exist; build it, or correct 'command'"
                : $"{program} is not on the PATH; install it, or write ./{program} for a program beside the rig file");
    }

    /// <summary>Windows hands a batch file's arguments to cmd.exe, which would change some of them, or run them.</summary>
    public void CheckArguments(string file, IEnumerable<string> arguments)
    {
        string extension = Path.GetExtension(file).ToLowerInvariant();
        bool isBatchFile = extension is ".bat" or ".cmd" && Extensions.Contains(extension);
        if (isBatchFile && arguments.FirstOrDefault(IsChangedByCmd) is { } changed)
        {
            throw new BenchException(
                $"{Path.GetFileName(file)} is a batch file, and cmd.exe would not pass the argument {changed} on as it is; "
                + "name the program itself in 'command'");
        }
    }

    private static bool IsChangedByCmd(string argument) => argument.AsSpan().ContainsAny(SpecialToCmd);
}
