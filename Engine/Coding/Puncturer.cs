namespace TestBench.Engine.Coding;

/// <summary>Raises a code's rate by leaving out coded bits in a repeating pattern.</summary>
/// <param name="pattern">One period, in the order the encoder emits: 1 is sent, 0 left out. Rate 3/4 of K7 is "11 01 10".</param>
internal sealed class Puncturer(string pattern)
{
    private readonly byte[] _sent = Bits.Parse(pattern);

    /// <summary>How many of the first <paramref name="codedLength"/> coded bits are sent.</summary>
    public int SentLength(int codedLength) =>
        (codedLength / _sent.Length * _sent.AsSpan().Count((byte)1)) + _sent.AsSpan(0, codedLength % _sent.Length).Count((byte)1);

    public T[] Puncture<T>(ReadOnlySpan<T> coded)
    {
        var sent = new T[SentLength(coded.Length)];
        for (int i = 0, next = 0, place = 0; i < coded.Length; i++, place = After(place))
        {
            if (_sent[place] == 1)
            {
                sent[next++] = coded[i];
            }
        }

        return sent;
    }

    /// <summary>Puts received soft bits back in place, with 0, which favours neither value, for those left out.</summary>
    public float[] Depuncture(ReadOnlySpan<float> soft, int codedLength)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(soft.Length, SentLength(codedLength));
        float[] coded = new float[codedLength];
        for (int i = 0, next = 0, place = 0; i < codedLength; i++, place = After(place))
        {
            if (_sent[place] == 1)
            {
                coded[i] = soft[next++];
            }
        }

        return coded;
    }

    private int After(int place) => place + 1 < _sent.Length ? place + 1 : 0;
}
