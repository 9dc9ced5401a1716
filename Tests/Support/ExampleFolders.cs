using System.Diagnostics;

namespace TestBench.Tests.Support;

/// <summary>Builds the examples as their users do, but in a copy.</summary>
internal static class ExampleFolders
{
    /// <summary>Copies an example's files into the scratch folder itself, without anything built in the checkout.</summary>
    public static void CopyExample(this ScratchFolder scratch, string name)
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf($"examples/{name}")).Where(IsSource))
        {
            File.Copy(file, scratch.PathOf(Path.GetFileName(file)));
        }
    }

    public static void Make(this ScratchFolder scratch, params string[] arguments) =>
        OutsideProgram.Run(MakeCommand(scratch, arguments)).Succeeded();

    /// <summary>Runs <c>make serve</c>, which puts the example's firmware on the pty <c>tty</c>.</summary>
    public static BackgroundProgram Serve(this ScratchFolder scratch)
    {
        var server = new BackgroundProgram(MakeCommand(scratch, "serve"));
        server.WaitUntil(() => File.Exists(scratch.PathOf("tty")));
        return server;
    }

    private static bool IsSource(string file) =>
        Path.GetFileName(file) == "Makefile" || Path.GetExtension(file) is ".c" or ".h" or ".cpp" or ".v" or ".ld" or ".json";

    private static ProcessStartInfo MakeCommand(ScratchFolder scratch, params string[] arguments) =>
        new("make", ["-C", scratch.Root, $"FIRMWARE={Repository.PathOf("firmware")}", .. arguments]);
}
