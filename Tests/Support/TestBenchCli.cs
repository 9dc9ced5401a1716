using System.Diagnostics;

namespace TestBench.Tests.Support;

/// <summary>Runs the <c>testbench</c> tool as a user would: a process of its own, in a folder of its own.</summary>
internal static class TestBenchCli
{
    // The build's own folder, since only that has the precompiled assemblies.
    private static readonly string Folder =
        Path.GetFullPath($"../../Cli/{new DirectoryInfo(AppContext.BaseDirectory).Name}", AppContext.BaseDirectory);

    /// <summary>The tool as an argument list, for a rig's <c>command</c>.</summary>
    public static string[] Command { get; } = ["dotnet", Path.Combine(Folder, "TestBench.Cli.dll")];

    public static ProgramResult TestBench(this ScratchFolder folder, params string[] arguments) =>
        OutsideProgram.Run(StartInfo(folder, arguments));

    /// <summary>For <see cref="OutsideProgram.Start"/>, or to add environment variables.</summary>
    public static ProcessStartInfo StartInfo(ScratchFolder folder, params string[] arguments) =>
        new(Command[0], [Command[1], .. arguments]) { WorkingDirectory = folder.Root };
}
