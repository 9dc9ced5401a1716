using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Simulators.Scpi;

namespace TestBench.Drivers.Simulators.Stock;

/// <summary>A stock radio with its supply and meter, on the RF channel of the simulated bench.</summary>
internal sealed class StockBench
{
    /// <param name="fault">One of <see cref="StockRadio.Faults"/>.</param>
    /// <param name="seed">Of the receiver's noise.</param>
    public StockBench(RfChannel air, string? fault = null, long seed = 1)
    {
        Radio = new StockRadio(air, fault, seed);
        Console = new RadioConsole(Radio);
        Supply = new SupplySimulator(Radio);
        Meter = new MeterSimulator(Radio);

        // The radio is keyed before a sweep starts, so this analyzer need not wait for it.
        Analyzer = new AnalyzerSimulator(air) { SignalPatience = TimeSpan.Zero };
    }

    public StockRadio Radio { get; }

    public RadioConsole Console { get; }

    public SupplySimulator Supply { get; }

    public MeterSimulator Meter { get; }

    public AnalyzerSimulator Analyzer { get; }
}
