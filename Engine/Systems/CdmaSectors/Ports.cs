using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>Several signals in one stream: the first sample of each port, then the second of each, and so on.</summary>
internal static class Ports
{
    public static int Length(Complex32[] stream, int ports)
    {
        if (stream.Length % ports != 0)
        {
            throw new InputException($"{stream.Length} samples do not divide among {ports} ports");
        }

        return stream.Length / ports;
    }

    /// <param name="port">Counted from 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex32[] Take(Complex32[] stream, int ports, int port)
    {
        var signal = GC.AllocateUninitializedArray<Complex32>(Length(stream, ports));
        for (int n = 0; n < signal.Length; n++)
        {
            signal[n] = stream[(n * ports) + port];
        }

        return signal;
    }

    public static Complex32[][] Split(Complex32[] stream, int ports) =>
        [.. Enumerable.Range(0, ports).Select(port => Take(stream, ports, port))];

    /// <summary>Ports beyond the signals, and the ends of shorter signals, are silent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex32[] Join(IReadOnlyList<Complex32[]> signals, int ports)
    {
        var stream = new Complex32[ports * signals.Max(signal => signal.Length)];
        for (int port = 0; port < signals.Count; port++)
        {
            var signal = signals[port];
            for (int n = 0; n < signal.Length; n++)
            {
                stream[(n * ports) + port] = signal[n];
            }
        }

        return stream;
    }
}
