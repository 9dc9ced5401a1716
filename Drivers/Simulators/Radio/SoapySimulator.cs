using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Transports;
using TestBench.Engine.Dsp;

namespace TestBench.Drivers.Simulators.Radio;

/// <summary>
/// The radio behind the SoapySDR module in examples/soapy-module. Each stream is a connection that starts with four doubles:
/// direction, rate, frequency and gain. A receiver then gets CF32 without end. A transmitter sends counted pieces of CF32;
/// an empty one ends the burst and is answered with one byte. Full scale out is the gain, in dBm.
/// </summary>
internal sealed class SoapySimulator(RfChannel air)
{
    // About that of a 12-bit converter.
    private const double ConverterNoise = 1e-7;
    private const int LargestPiece = 1 << 20;

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        double[] header = Read<double>(client, 4, stop);
        var (rateHz, tunedHz, gainDb) = (header[1], header[2], header[3]);
        if (rateHz is not (>= 1e3 and <= 1e8))
        {
            return;
        }

        if (header[0] == SoapyApi.Rx)
        {
            using var receiver = new SdrFrontEnd(air, ConverterNoise) { RateHz = rateHz, TunedHz = tunedHz, GainDb = gainDb };
            while (!stop.IsCancellationRequested)
            {
                client.Write(MemoryMarshal.AsBytes(receiver.NextBlock()));
            }
        }

        for (List<Complex32> burst = []; ; burst.Clear())
        {
            while (Read<int>(client, 1, stop)[0] is > 0 and <= LargestPiece and var count)
            {
                burst.AddRange(Read<Complex32>(client, count, stop));
            }

            Samples.Scale(CollectionsMarshal.AsSpan(burst), Decibels.ToAmplitude(gainDb));
            air.InstrumentSends(new Emission([.. burst], rateHz, tunedHz));
            client.Write([1]);
        }
    }

    private static T[] Read<T>(IByteChannel client, int count, CancellationToken stop)
        where T : struct
    {
        var values = new T[count];
        client.Fill(MemoryMarshal.AsBytes(values.AsSpan()), TimeSpan.MaxValue, stop);
        return values;
    }
}
