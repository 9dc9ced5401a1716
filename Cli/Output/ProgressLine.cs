namespace TestBench.Cli.Output;

/// <summary>A line that counts up in per cent on a terminal, and ends in a result. In a pipe it is only the result.</summary>
internal sealed class ProgressLine(string label)
{
    private readonly bool _live = Terminal.IsInteractive;
    private int _percent = -1;

    /// <returns><paramref name="fraction"/>.</returns>
    public double Show(double fraction)
    {
        int percent = (int)Math.Min(100, 100 * fraction);
        if (_live && percent != _percent)
        {
            Console.Write($"\r{label}  {_percent = percent,3} %");
        }

        return fraction;
    }

    public void End(string result) => Console.WriteLine($"{(_live ? "\r" : "")}{label}  {result}");
}
