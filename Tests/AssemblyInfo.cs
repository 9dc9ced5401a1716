// Fixtures run side by side; many of them only wait for an outside program.
[assembly: Parallelizable(ParallelScope.Fixtures)]
[assembly: LevelOfParallelism(3)]
