using TestBench.Drivers.Rigs;

namespace TestBench.Runner.Execution;

/// <summary>A rig, and the specifications as they read with the steps that its assemblies add.</summary>
internal sealed record LoadedRig(Rig Rig, SpecificationLibrary Library);
