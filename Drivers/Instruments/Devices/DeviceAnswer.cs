using TestBench.Engine;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Devices;

/// <summary>The rules that every driver applies to what a device returns.</summary>
internal static class DeviceAnswer
{
    public const string Name = "the device's answer";

    private const long LargestBytes = 256 << 20;

    /// <summary>The answer arrived intact, so if it cannot be read, that is the device's doing.</summary>
    public static DataStream Parse(Func<DataStream> parse)
    {
        try
        {
            return parse();
        }
        catch (InputException e)
        {
            throw new WrongAnswerException(e.Message, e);
        }
    }

    public static void CheckSize(long bytes)
    {
        if (bytes > LargestBytes)
        {
            throw BenchException.Timeout($"the device's answer does not end: it has passed {LargestBytes >> 20} MiB");
        }
    }
}
