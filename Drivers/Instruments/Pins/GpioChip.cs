using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Pins;

/// <summary>A GPIO controller of the rig: a Linux gpiochip through libgpiod, or the simulator's.</summary>
internal sealed record GpioChip(string Name, bool Simulated, Func<CancellationToken, IGpioController> Open)
{
    private const string NodePrefix = "/dev/gpiochip";

    // Before kernel 6.6.45, the header of a Raspberry Pi 5 is chip 4, and chip 0 drives parts of the board itself.
    private const string Pi5HeaderLabel = "pinctrl-rp1", EarlyPi5Header = NodePrefix + "4";

    public static RigKey RigKey { get; } =
        new("chip", "The GPIO controller. Default /dev/gpiochip0, and on a Raspberry Pi 5 that of the header.");

    public static GpioChip From(RigValue entry)
    {
        if (entry["chip"] is not { } chip)
        {
            return new GpioChip(NodePrefix + 0, Simulated: false, _ => OpenNode(IsEarlyPi5() ? EarlyPi5Header : NodePrefix + 0));
        }

        if (SimulatorBus.EndpointOf(chip, Endpoint.TimeoutOf(entry)) is { } simulator)
        {
            return new GpioChip(
                simulator.Name, Simulated: true,
                cancel => new SimulatorLines(new SimulatorBus(simulator.Open(cancel), simulator.Timeout)));
        }

        int number = (chip with { Raw = chip.Text().Split("gpiochip")[^1] }).Integer(0, 9999);
        return new GpioChip(NodePrefix + number, Simulated: false, _ => OpenNode(NodePrefix + number));
    }

    private static bool IsEarlyPi5()
    {
        try
        {
            using var chip = OpenNode(EarlyPi5Header);
            return chip.Label == Pi5HeaderLabel;
        }
        catch (BenchException)
        {
            // Most computers have no such chip. Any other obstacle is met again, and reported, at the default one.
            return false;
        }
    }

    private static GpiodChip OpenNode(string path)
    {
        DeviceNode.Require(path, "'gpiodetect' lists the controllers", group: "gpio");
        try
        {
            return GpiodChip.Open(path);
        }
        catch (IOException e)
        {
            throw new BenchException($"libgpiod cannot open {path}: {e.Message}", e);
        }
    }

    /// <summary>A level crosses the bus as the line's offset and its value. An input is asked for with the value 2.</summary>
    private sealed class SimulatorLines(SimulatorBus bus) : IGpioController
    {
        private const byte AskLevel = 2;

        public string Identity => $"{Instrument.SimulatorMark}: GPIO";

        public void Claim(int offset, bool level) => Write(offset, level);

        public void Write(int offset, bool level) => bus.Write(offset <= byte.MaxValue
            ? [(byte)offset, level ? (byte)1 : (byte)0]
            : throw new IOException("the simulator has no such line"));

        public void ClaimInput(int offset)
        {
        }

        public bool Read(int offset)
        {
            byte[] answer = new byte[2];
            bus.TransferFullDuplex([(byte)offset, AskLevel], answer);
            return answer[1] == 1;
        }

        public void Dispose() => bus.Dispose();
    }
}
