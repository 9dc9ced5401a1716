namespace TestBench.Engine.Captures;

/// <summary>Takes the bits as they are demodulated.</summary>
/// <param name="continues">They follow on from the last, with none missing.</param>
internal delegate void BitSink(byte[] bits, bool continues);

/// <summary>Keeps bits back while the capture may yet be refused, as far as constant memory allows.</summary>
internal sealed class HeldBits(BitSink sink)
{
    private const int MostBits = 1 << 22;

    private readonly List<(byte[] Bits, bool Continues)> _held = [];
    private long _count;

    public void Add(byte[] bits, bool continues)
    {
        _held.Add((bits, continues));
        _count += bits.Length;
        if (_count > MostBits)
        {
            Release();
        }
    }

    public void Release()
    {
        _held.ForEach(run => sink(run.Bits, run.Continues));
        _held.Clear();
    }
}
