using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;

namespace TestBench.Cli;

/// <summary>
/// Has another core set up what every run needs later, while this one reads the rig and the specifications. The run does not
/// depend on it: whatever fails here fails again where it is needed, and is reported there.
/// </summary>
internal static class WarmUp
{
    public static void ForRun()
    {
        OnAnotherCore(() => SpecFlowHost.WarmUp(BuiltIn.Library.Vocabulary));
        OnAnotherCore(Renderer.WarmUp);
    }

    /// <summary>For the time in which the first scenario runs.</summary>
    public static void ForReports(RunHeader header) => OnAnotherCore(() => Renderer.Rehearse(header));

    private static void OnAnotherCore(Action work)
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Run(work);
        }
    }
}
