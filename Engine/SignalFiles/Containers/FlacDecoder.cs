using System.Numerics;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>Decodes the frames of a FLAC stream one after another. The format caps a frame at 65536 samples.</summary>
internal sealed class FlacDecoder(FlacBits bits, FlacStreamInfo info)
{
    private const int Sync = 0b111_1111_1111_1100;
    private const int LeftAndSide = 8, SideAndRight = 9, MidAndSide = 10;
    private const int Constant = 0, Verbatim = 1, FirstFixed = 8, LastFixed = 12, FirstLinear = 32;

    private static readonly int[] BitsOfCode = [0, 8, 12, -1, 16, 20, 24, 32];
    private static readonly long[][] FixedPredictors = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

    private long[] _samples = [];
    private float[] _interleaved = [];
    private long _framesDone;

    public long SamplesDone { get; private set; }

    /// <summary>The next frame's samples, interleaved and scaled to ±1.</summary>
    public ReadOnlyMemory<float> ReadFrame()
    {
        var (length, assignment) = ReadHeader();
        int count = length * info.Channels;
        if (_samples.Length < count)
        {
            _samples = new long[count];
            _interleaved = new float[count];
        }

        for (int channel = 0; channel < info.Channels; channel++)
        {
            bool isSide = (assignment, channel) is (LeftAndSide, 1) or (SideAndRight, 0) or (MidAndSide, 1);
            ReadSubframe(_samples.AsSpan(channel * length, length), info.Bits + (isSide ? 1 : 0));
        }

        bits.SkipToByte();
        bits.Unsigned(16);
        Require(bits.FrameCrcHolds, "a frame fails its CRC");
        if (assignment >= LeftAndSide)
        {
            RestoreStereo(_samples.AsSpan(0, length), _samples.AsSpan(length, length), assignment);
        }

        Interleave(length);
        _framesDone++;
        SamplesDone += length;
        return _interleaved.AsMemory(0, count);
    }

    private static void Require(bool holds, string flaw)
    {
        if (!holds)
        {
            throw new InvalidDataException(flaw);
        }
    }

    private static void RestoreStereo(Span<long> first, Span<long> second, int assignment)
    {
        for (int n = 0; n < first.Length; n++)
        {
            if (assignment == LeftAndSide)
            {
                second[n] = first[n] - second[n];
            }
            else if (assignment == SideAndRight)
            {
                first[n] += second[n];
            }
            else
            {
                // The bit that halving took from the sum is that of the difference.
                long side = second[n];
                long sum = (first[n] << 1) | (side & 1);
                first[n] = (sum + side) >> 1;
                second[n] = (sum - side) >> 1;
            }
        }
    }

    private static void AddPrediction(Span<long> samples, ReadOnlySpan<long> coefficients, int shift)
    {
        for (int n = coefficients.Length; n < samples.Length; n++)
        {
            long sum = 0;
            for (int lag = 0; lag < coefficients.Length; lag++)
            {
                sum += coefficients[lag] * samples[n - 1 - lag];
            }

            samples[n] += sum >> shift;
        }
    }

    private (int Length, int Assignment) ReadHeader()
    {
        bits.StartFrame();
        Require(bits.Small(15) == Sync, "a frame lacks its sync code");
        bool countsSamples = bits.Small(1) == 1;
        int lengthCode = bits.Small(4);
        int rateCode = bits.Small(4);
        int assignment = bits.Small(4);
        int sampleBits = BitsOfCode[bits.Small(4) >> 1];
        long number = ReadCodedNumber();
        int length = lengthCode switch
        {
            0 => 0,
            1 => 192,
            <= 5 => 144 << lengthCode,
            6 => bits.Small(8) + 1,
            7 => bits.Small(16) + 1,
            _ => 1 << lengthCode,
        };

        // An unusual rate is spelt out before the CRC. STREAMINFO has it too.
        bits.Unsigned(rateCode switch { 12 => 8, 13 or 14 => 16, _ => 0 });
        bits.Unsigned(8);
        Require(bits.HeaderCrcHolds && length > 0, "a frame's header fails its CRC");
        int channels = assignment switch { < LeftAndSide => assignment + 1, <= MidAndSide => 2, _ => 0 };
        Require(channels == info.Channels && (sampleBits == 0 || sampleBits == info.Bits), "a frame differs from STREAMINFO");
        Require(number == (countsSamples ? SamplesDone : _framesDone), "a frame is missing");
        return (length, assignment);
    }

    // Coded as UTF-8 codes a letter: the leading ones count the bytes, and each further byte adds six bits.
    private long ReadCodedNumber()
    {
        int first = bits.Small(8);
        int bytes = BitOperations.LeadingZeroCount(~((uint)first << 24));
        long number = first & (0x7F >> bytes);
        for (int further = 1; further < bytes; further++)
        {
            number = (number << 6) | (bits.Unsigned(8) & 0x3F);
        }

        return number;
    }

    private void ReadSubframe(Span<long> samples, int sampleBits)
    {
        int type = bits.Small(7);
        long wastedBits = bits.Small(1) == 1 ? bits.Unary() + 1 : 0;
        Require(wastedBits < sampleBits, "a subframe has no bits left");
        sampleBits -= (int)wastedBits;
        switch (type)
        {
            case Constant:
                samples.Fill(bits.Signed(sampleBits));
                break;
            case Verbatim:
                ReadPlain(samples, sampleBits);
                break;
            case >= FirstFixed and <= LastFixed:
                ReadPredicted(samples, sampleBits, type - FirstFixed, isFixed: true);
                break;
            default:
                Require(type is >= FirstLinear and < 2 * FirstLinear, "a subframe is of no known type");
                ReadPredicted(samples, sampleBits, type - FirstLinear + 1, isFixed: false);
                break;
        }

        for (int n = 0; wastedBits > 0 && n < samples.Length; n++)
        {
            samples[n] <<= (int)wastedBits;
        }
    }

    private void ReadPredicted(Span<long> samples, int sampleBits, int order, bool isFixed)
    {
        Require(order <= samples.Length, "a predictor is longer than its frame");
        ReadPlain(samples[..order], sampleBits);
        Span<long> coefficients = stackalloc long[order];
        int shift = 0;
        if (isFixed)
        {
            FixedPredictors[order].CopyTo(coefficients);
        }
        else
        {
            int precision = bits.Small(4) + 1;
            shift = (int)bits.Signed(5);
            Require(shift >= 0, "a predictor has a negative shift");
            ReadPlain(coefficients, precision);
        }

        ReadResidual(samples, order);
        AddPrediction(samples, coefficients, shift);
    }

    private void ReadResidual(Span<long> samples, int order)
    {
        int method = bits.Small(2);
        int partitionOrder = bits.Small(4);
        int length = samples.Length >> partitionOrder;
        Require(method <= 1, "a residual is coded in no known way");
        Require(length << partitionOrder == samples.Length && length >= order, "a residual does not fit its frame");
        int parameterBits = 4 + method;
        int escape = (1 << parameterBits) - 1;
        for (int start = 0; start < samples.Length; start += length)
        {
            var partition = samples[Math.Max(start, order)..(start + length)];
            int parameter = bits.Small(parameterBits);
            if (parameter == escape)
            {
                ReadPlain(partition, bits.Small(5));
                continue;
            }

            // Rice's code, with the sign folded into the lowest bit.
            foreach (ref long residual in partition)
            {
                long folded = (bits.Unary() << parameter) | bits.Unsigned(parameter);
                residual = (folded >> 1) ^ -(folded & 1);
            }
        }
    }

    private void ReadPlain(Span<long> values, int width)
    {
        foreach (ref long value in values)
        {
            value = bits.Signed(width);
        }
    }

    private void Interleave(int length)
    {
        float scale = MathF.ScaleB(1, 1 - info.Bits);
        for (int channel = 0; channel < info.Channels; channel++)
        {
            for (int n = 0; n < length; n++)
            {
                _interleaved[(n * info.Channels) + channel] = scale * _samples[(channel * length) + n];
            }
        }
    }
}
