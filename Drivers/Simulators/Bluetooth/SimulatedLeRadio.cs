using TestBench.Drivers.Simulators.Radio;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Statistics;

namespace TestBench.Drivers.Simulators.Bluetooth;

/// <summary>A modelled Bluetooth LE radio on a simulated cable, with the states of Direct Test Mode.</summary>
internal sealed class SimulatedLeRadio
{
    private const int SamplesPerBitOnAir = 16;
    private const int SamplesOfSpur = 4096;
    private const double RateOfSpurHz = 1e6;
    private const int SamplesForSpectrum = 1 << 14;
    private const double LeastShareOfInterferer = 0.2;

    private readonly Lock _busy = new();
    private readonly SeededRandom _random = new(1, "LE radio");
    private readonly ILeRadio _parts;
    private readonly RfChannel _air;
    private readonly RfChannel _heldAir;
    private LeTest? _listening;
    private int _accepted;

    /// <param name="heldAir">For an analyzer. It gets the packets without their gaps, as a maximum hold shows them.</param>
    public SimulatedLeRadio(ILeRadio parts, RfChannel air, RfChannel heldAir)
    {
        (_parts, _air, _heldAir) = (parts, air, heldAir);
        air.Played += Hear;
    }

    public LeCapabilities Capabilities => _parts.Capabilities;

    public bool IsTransmitting => _air.Keyed.Count > 0;

    public bool IsInTest => IsTransmitting || _listening is not null;

    /// <summary>False if the radio does not have that channel, PHY or length.</summary>
    public bool Transmit(LeTest test)
    {
        if (!Has(test) || test.Octets > Capabilities.TransmitOctets)
        {
            return false;
        }

        Emission Line(Spur spur) => new(
            Samples.Scaled(Oscillator.Tone(SamplesOfSpur, 0), Decibels.ToAmplitude(spur.LevelDbm)), RateOfSpurHz,
            test.CarrierHz + (1e6 * spur.OffsetMHz));

        var transmitter = _parts.Transmitter;
        double rateHz = SamplesPerBitOnAir * test.BitRateHz;
        double carrierHz = test.CarrierHz + _air.FrequencyErrorHz;
        Emission[] spurs = Array.ConvertAll(transmitter.Spurs, Line);
        _air.Keyed = [new(transmitter.Interval(test, rateHz), rateHz, carrierHz), .. spurs];
        _heldAir.Keyed = [new(transmitter.Burst(test, rateHz), rateHz, carrierHz), .. spurs];
        return true;
    }

    /// <summary>False if the radio does not have that channel or PHY.</summary>
    public bool Receive(LePhy phy, int channel)
    {
        var test = new LeTest(phy, channel, Capabilities.ReceiveOctets);
        lock (_busy)
        {
            _listening = Has(test) ? test : null;
            _accepted = 0;
            return _listening is not null;
        }
    }

    /// <summary>Returns the packet count, which is zero after a transmitter test.</summary>
    public int End()
    {
        lock (_busy)
        {
            int count = _listening is null ? 0 : _parts.Receiver.Report(_accepted);
            _listening = null;
            _air.Keyed = _heldAir.Keyed = [];
            return count;
        }
    }

    private bool Has(LeTest test) =>
        test.Channel <= LeTest.LastChannel && (test.Phy == LePhy.Le1M || (test.Phy == LePhy.Le2M && Capabilities.Has2M));

    private void Hear(Emission emission)
    {
        _air.ForgetHeard();
        lock (_busy)
        {
            if (_listening is { } test)
            {
                double rateHz = TesterWaveforms.SamplesPerBit * test.BitRateHz;
                var samples = emission.Received(rateHz, test.CarrierHz + _air.FrequencyErrorHz, -_air.LossDb);
                Interferer[] interferers = [.. _air.SteadyToDevice.Values.SelectMany(steady => LinesOf(steady, test))];
                _accepted += _parts.Receiver.Count(test, samples, interferers, _random);
            }
        }
    }

    // The radio is told nothing about interferers. It finds them in what the generators really send.
    private IEnumerable<Interferer> LinesOf(Emission steady, LeTest test)
    {
        var start = steady.Samples.AsSpan(0, Math.Min(steady.Samples.Length, SamplesForSpectrum));
        var spectrum = Spectrum.Of(start, steady.RateHz, segmentLength: 256);
        double generatorOffsetHz = steady.CarrierHz - test.CarrierHz;
        int nearest = (int)Math.Round(generatorOffsetHz / test.BitRateHz);
        int reach = (int)(steady.RateHz / test.BitRateHz / 2);
        return
            from step in Enumerable.Range(nearest - reach, (2 * reach) + 1)
            let centreHz = (step * test.BitRateHz) - generatorOffsetHz
            let milliwatts = spectrum.BandPower(centreHz - (test.BitRateHz / 2), centreHz + (test.BitRateHz / 2))
            where milliwatts > LeastShareOfInterferer * spectrum.TotalPower
            select new Interferer(step * test.Megabits, Decibels.FromPower(milliwatts) - _air.LossDb, IsModulated: true);
    }
}
