using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Simulators.Scpi;
using TestBench.Engine.Bluetooth;

namespace TestBench.Drivers.Simulators.Bluetooth;

/// <summary>A Bluetooth LE radio with instruments of its own: an SDR, an analyzer and two generators.</summary>
internal sealed class BluetoothBench
{
    /// <param name="like">The channel whose loss, noise and frequency error this one has too.</param>
    public BluetoothBench(ILeRadio parts, RfChannel like, GeneratorDialect dialect)
    {
        RfChannel NewChannel() => new()
        {
            CarrierHz = 2440e6,
            LossDb = like.LossDb,
            NoiseDbmPerHz = like.NoiseDbmPerHz,
            FrequencyErrorHz = like.FrequencyErrorHz,
        };

        var air = NewChannel();
        var heldAir = NewChannel();
        Radio = new SimulatedLeRadio(parts, air, heldAir);
        Sdr = new SoapySimulator(air);
        Analyzer = new AnalyzerSimulator(heldAir) { SignalPatience = TimeSpan.Zero };
        Generator = new GeneratorSimulator(air, dialect);
        Interferer = new GeneratorSimulator(air, dialect);
    }

    public SimulatedLeRadio Radio { get; }

    public SoapySimulator Sdr { get; }

    public AnalyzerSimulator Analyzer { get; }

    public GeneratorSimulator Generator { get; }

    public GeneratorSimulator Interferer { get; }
}
