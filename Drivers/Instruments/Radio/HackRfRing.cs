using MathNet.Numerics;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>
/// Reads the receive buffers of HackRF's module directly. If a buffer arrives while the reader holds another, the module files
/// it one place too far, and later hands out the old content of the place that it skipped, with no word of it. So each buffer is
/// given back at once, and marked when it has been read: a mark that comes round again shows a lost buffer.
/// </summary>
internal sealed unsafe class HackRfRing
{
    public const int BufferSamples = 131072, Buffers = 15;

    // Four samples at both ends of the scale, which no capture that is not clipped holds.
    private const ulong ReadMark = 0x807F_7F80_807F_7F80;
    private const float FullScale = sbyte.MaxValue;

    private readonly nint _device;
    private readonly nint _stream;
    private readonly ByteSample[] _buffer = new ByteSample[BufferSamples];
    private int _taken = BufferSamples;

    /// <param name="stream">Set up, and not yet active.</param>
    public HackRfRing(nint device, nint stream)
    {
        _device = device;
        _stream = stream;
        for (nuint handle = 0; handle < Buffers; handle++)
        {
            if (SoapyApi.GetBufferAddress(device, stream, handle, out nint address) == 0)
            {
                *(ulong*)address = ReadMark;
            }
        }
    }

    /// <summary>The number of samples read, or an error code.</summary>
    public int Read(Span<Complex32> samples, TimeSpan wait)
    {
        if (_taken == BufferSamples)
        {
            int result = SoapyApi.PeekBuffer(_device, _stream, out nint address, wait);
            if (result <= 0)
            {
                return result;
            }

            if (*(ulong*)address == ReadMark)
            {
                return SoapyApi.Overflow;
            }

            new ReadOnlySpan<ByteSample>((void*)address, BufferSamples).CopyTo(_buffer);
            *(ulong*)address = ReadMark;
            _taken = 0;
        }

        int count = Math.Min(samples.Length, BufferSamples - _taken);
        for (int n = 0; n < count; n++)
        {
            var (i, q) = _buffer[_taken++];
            samples[n] = new Complex32(i / FullScale, q / FullScale);
        }

        return count;
    }
}
