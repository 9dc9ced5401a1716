namespace TestBench.Engine;

/// <summary>
/// Something a user supplied cannot be used. The message is shown as it is, so it names the file, the place and the cause.
/// </summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>A mistake on one line of a file.</summary>
    public static InputException At(string file, int line, string cause) => new($"{file}:{line}: {cause}");
}
