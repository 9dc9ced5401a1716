using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.Nrzi;

internal static class NrziSystem
{
    public static readonly Parameter<int> Toggle = Parameter.Choice("toggle", 0, 1);

    public static readonly DeviceFunction<NrziModem> Encode = new("nrzi/encode", "Data bits to one level a bit")
    {
        Input = StreamType.Bits,
        Output = StreamType.Real(),
        Parameters = [Toggle],
        Contract = new() { Freedoms = [Freedom.WordLength(fullScale: 2)], Example = new(new BitStream([0, 0, 1, 1]), []) },
        Handler = (modem, call) => new RealStream(modem.Encode(call.Bits, call.Get(Toggle))),
    };

    public static ModemSystem Definition { get; } = new("nrzi", [Encode], () => new NrziModem(), NrziFaults.All);
}
