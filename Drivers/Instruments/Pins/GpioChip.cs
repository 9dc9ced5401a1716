using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Pins;

/// <summary>A GPIO controller of the rig: a Linux gpiochip through libgpiod, or the simulator's.</summary>
internal sealed record GpioChip(string Name, bool Simulated, Func<CancellationToken, GpioController> Open)
{
    private const string NodePrefix = "/dev/gpiochip";

    public static RigKey RigKey { get; } = new("chip", "The GPIO controller. Default /dev/gpiochip0.");

    public static GpioChip From(RigValue entry)
    {
        var chip = entry["chip"];
        if (chip is not null && SimulatorBus.EndpointOf(chip, Endpoint.TimeoutOf(entry)) is { } simulator)
        {
            return new GpioChip(simulator.Name, Simulated: true,
                cancel =>
                    new GpioController(new SimulatorGpioDriver(new SimulatorBus(simulator.Open(cancel), simulator.Timeout))));
        }

        int number = chip is null ? 0 : (chip with { Raw = chip.Text().Split("gpiochip")[^1] }).Integer(0, 9999);
        return new GpioChip(NodePrefix + number, Simulated: false, _ =>
        {
            DeviceNode.Require(NodePrefix + number, "'gpiodetect' lists the controllers", group: "gpio");
            return new GpioController(
                GpioDriver.TryCreate(() => new LibGpiodDriver(number), out var first) ? first
                : GpioDriver.TryCreate(() => new LibGpiodV2Driver(number), out var second) ? second
                : throw new BenchException("libgpiod is not installed; install it (Debian: apt install gpiod)"));
        });
    }

    /// <summary>Outputs only. A write crosses the bus as the pin and its value.</summary>
    private sealed class SimulatorGpioDriver(SimulatorBus bus) : GpioDriver
    {
        private readonly PinValue[] _values = new PinValue[256];

        protected override int PinCount => _values.Length;

        protected override void OpenPin(int pinNumber) =>
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(pinNumber, PinCount);

        protected override void ClosePin(int pinNumber)
        {
        }

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => mode == PinMode.Output;

        protected override void SetPinMode(int pinNumber, PinMode mode)
        {
        }

        protected override PinMode GetPinMode(int pinNumber) => PinMode.Output;

        protected override PinValue Read(int pinNumber) => _values[pinNumber];

        protected override void Write(int pinNumber, PinValue value) =>
            bus.Write([(byte)pinNumber, (byte)(_values[pinNumber] = value)]);

        protected override WaitForEventResult WaitForEvent(
            int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
            throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
            throw new NotSupportedException();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
            throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            bus.Dispose();
            base.Dispose(disposing);
        }
    }
}
