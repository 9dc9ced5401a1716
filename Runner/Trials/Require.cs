using TestBench.Drivers;
using TestBench.Drivers.Routing;

namespace TestBench.Runner.Trials;

/// <summary>What must hold before an answer can be judged at all. Each check ends the scenario if it does not.</summary>
internal static class Require
{
    /// <summary>A wrong length is a wrong answer, and is recorded as a failed measurement.</summary>
    /// <param name="element">What is counted, in the singular.</param>
    public static void Length(int length, Limit expected, string element)
    {
        if (expected.Margin(length) < 0)
        {
            throw new WrongLengthException(length, expected, element);
        }
    }

    public static void Length(int length, int expected, string element) => Length(length, Limit.Exactly(expected), element);

    public static void Digital(Route route)
    {
        if (!route.Digital)
        {
            throw new NotTestedException(
                $"this scenario judges raw samples, which the route {route.Description} does not preserve");
        }
    }
}

internal sealed class WrongLengthException(int length, Limit expected, string element)
    : Exception("an answer of the wrong length cannot be judged further")
{
    public Limit Expected => expected;

    public Figure Figure => new("answer length", $"{element}s", expected, Reading.Exact(length));
}
