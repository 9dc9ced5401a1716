using MathNet.Numerics;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Routing;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Radio;

internal interface IRfInstrument
{
    RfPath Path { get; }

    /// <summary>Its settings on which a result depends, besides carrier, level and loss.</summary>
    IEnumerable<Condition> Conditions(bool transmits) => [];
}

/// <summary>An instrument that plays IQ samples to the device.</summary>
internal interface ISignalSource : IRfInstrument
{
    /// <summary>Null if the rig does not set the instrument up to transmit.</summary>
    LevelPlan? Levels { get; }

    /// <summary>Makes the signal ready, with RF off. The action plays it once and returns with RF off again.</summary>
    /// <param name="gainDb">How far above the rig's <c>level</c> a signal of unit power is played.</param>
    Action<CancellationToken> Load(IqStream signal, CancellationToken cancel, double gainDb = 0);
}

/// <summary>An instrument that can leave a signal on. It switches that off at the scenario's end.</summary>
internal interface ISteadySource : ISignalSource
{
    /// <summary>The rig keeps it for the interferer.</summary>
    bool IsInterferer { get; }

    bool IsOn { get; }

    /// <param name="signal">Repeated without end; null for a bare carrier.</param>
    /// <param name="levelDbm">The mean level at the device.</param>
    /// <param name="offsetHz">From the bench's carrier.</param>
    void Start(IqStream? signal, double levelDbm, double offsetHz, CancellationToken cancel);

    void Stop();
}

/// <summary>An instrument that shows the spectrum of a transmitter that stays keyed.</summary>
internal interface ISpectrumMeter : IRfInstrument
{
    /// <summary>False where only the ratios between its levels mean anything.</summary>
    bool GivesLevels { get; }

    double WidestSpanHz { get; }

    /// <summary>One sweep, referred to the device's connector.</summary>
    SpectrumTrace Trace(double centreHz, double spanHz, double resolutionHz, CancellationToken cancel);
}

/// <summary>An instrument that captures what the device transmits.</summary>
internal interface ISignalCapture : IRfInstrument
{
    CaptureSettings Capture { get; }

    ISampleStream StartReceiving(CancellationToken cancel);
}

/// <summary>A running receiver. Full scale is ±1 on each axis.</summary>
internal interface ISampleStream : IDisposable
{
    double SampleRateHz { get; }

    /// <summary>The frequency at 0 Hz of the samples.</summary>
    double TunedHz { get; }

    /// <summary>
    /// Fills the block with the next samples. Throws if they stop or if some are known to be lost. The first block is the
    /// settling time, in which a loss does not count.
    /// </summary>
    void Read(Span<Complex32> block, CancellationToken cancel);

    /// <summary>For a receiver that loses samples silently: looks for signs of it, once the capture is over.</summary>
    void CheckNothingLost(CancellationToken cancel);
}
