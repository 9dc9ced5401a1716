namespace TestBench.Drivers.Instruments.Consoles;

/// <summary>Sends the commands that leave equipment safe.</summary>
internal static class WayOut
{
    /// <summary>Tries every command, and then throws if any was not accepted.</summary>
    public static void Send(ICommandTarget target, IEnumerable<Command> commands)
    {
        List<string> failures = [];
        foreach (var command in commands)
        {
            try
            {
                target.Insist(command);
            }
            catch (BenchException e)
            {
                failures.Add($"{command} was not confirmed: {e.Message}");
            }
        }

        if (failures.Count > 0)
        {
            throw new BenchException($"RF may still be on; make it safe by hand: {string.Join("; ", failures)}");
        }
    }
}
