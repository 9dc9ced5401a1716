using System.Text.Json.Nodes;
using TestBench.Drivers;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace MyLab;

/// <summary>A framer in software. Yours would call the vendor's library here.</summary>
[DeviceDriver("my-framer", "longestRun")]
public sealed class FramerDriver : IDeviceDriver
{
    private string _ones = "";

    public string Open(IReadOnlyDictionary<string, string> settings, CancellationToken cancel)
    {
        _ones = new string('1', int.Parse(settings.GetValueOrDefault("longestRun", "5")));
        return "Example framer 1.0";
    }

    public DataStream Run(string name, JsonObject parameters, DataStream input, CancellationToken cancel) => name == "hdlc/stuff"
        ? new BitStream(Bits.Parse(Bits.Format(((BitStream)input).Bits).Replace(_ones, _ones + "0")))
        : throw new NotTestedException("this framer only transmits");

    public void Close()
    {
    }
}
