using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>
/// The training, scrambler and differential phase of V.29 or V.27ter, for one burst in one direction. Making it runs the
/// training, which leaves scrambler and phase ready for the first data symbol.
/// </summary>
internal abstract class SymbolCoder
{
    // The change of phase, in 45°, for each tribit and each dibit.
    private static readonly int[] TribitSteps = [1, 0, 2, 3, 6, 7, 5, 4];
    private static readonly int[] DibitSteps = [0, 2, 6, 4];

    private readonly int[] _steps;
    private readonly int _bitsPerSymbol;

    /// <param name="radius">Of the point with an amplitude bit (only 9600 has one) and a phase in 45°.</param>
    protected SymbolCoder(FaxRate rate, Func<int, int, double> radius)
    {
        _bitsPerSymbol = rate.BitsPerSymbol;
        _steps = _bitsPerSymbol == 2 ? DibitSteps : TribitSteps;
        Points = Constellation.FromPoints([.. Enumerable.Range(0, 1 << _bitsPerSymbol).Select(label =>
            (float)radius(label / 8, label % 8 * PhaseUnit) * Phase.Phasor(label % 8 * PhaseUnit * Math.PI / 4))]);
    }

    /// <summary>Labelled by amplitude bit and absolute phase.</summary>
    public Constellation Points { get; }

    /// <summary>Every symbol before the first of data.</summary>
    public List<Complex32> Training { get; } = [];

    /// <summary>The length of P2, after which the equaliser's pseudo-random sequence starts.</summary>
    public abstract int AlternatingSymbols { get; }

    /// <summary>In 45°.</summary>
    protected int PhaseIndex { get; set; }

    private int PhaseUnit => 8 / _steps.Length;

    /// <summary>The last symbol is filled up with ones.</summary>
    public IEnumerable<Complex32> Encode(byte[] bits)
    {
        for (int start = 0; start < bits.Length; start += _bitsPerSymbol)
        {
            int word = 0;
            for (int i = start; i < start + _bitsPerSymbol; i++)
            {
                word = (word << 1) | Scramble(i < bits.Length ? bits[i] : 1, sending: true);
            }

            PhaseIndex = (PhaseIndex + _steps[word % 8]) % 8;
            yield return Points[(word & 8) | (PhaseIndex / PhaseUnit)];
        }
    }

    public void Decode(int label, List<byte> bits)
    {
        int phase = label % 8 * PhaseUnit, word = (label & 8) | Array.IndexOf(_steps, (phase - PhaseIndex) & 7);
        PhaseIndex = phase;
        for (int place = _bitsPerSymbol - 1; place >= 0; place--)
        {
            bits.Add((byte)Scramble((word >> place) & 1, sending: false));
        }
    }

    /// <summary>Data to line when sending, else line to data. Either way the register takes the line bit.</summary>
    protected abstract int Scramble(int bit, bool sending);

    protected void TrainOnOnes(int symbols) =>
        Training.AddRange(Encode([.. Enumerable.Repeat((byte)1, symbols * _bitsPerSymbol)]));
}

internal sealed class V29Coder : SymbolCoder
{
    private readonly Lfsr _scrambler;

    public V29Coder(FaxRate rate, int shortTap)
        : base(rate, (outer, phase) => phase % 2 == 0 ? 3 + (2 * outer) : Math.Sqrt(2) * (1 + (2 * outer)))
    {
        _scrambler = new Lfsr(0, shortTap, 23);
        Complex32 a = -3, b = rate.BitRate == 9600 ? new(3, -3) : new(1, -1);
        Training.AddRange(Enumerable.Range(0, AlternatingSymbols).Select(k => k % 2 == 0 ? a : b));
        for (int k = 0, register = 0x2A; k < 384; k++, register = (register >> 1) | (((register ^ (register >> 1)) & 1) << 6))
        {
            Training.Add((register & 1) == 1 ? -b : -a);
        }

        TrainOnOnes(48);
    }

    public override int AlternatingSymbols => 128;

    protected override int Scramble(int bit, bool sending) => sending ? _scrambler.Scramble(bit) : _scrambler.Descramble(bit);
}

internal sealed class V27Coder : SymbolCoder
{
    private const int LongestPattern = 33;
    private const ulong GuardTaps = (1 << 7) | (1 << 8) | (1 << 11);

    private readonly Lfsr _scrambler = new(0x3C, 6, 7);
    private int _patternCount;

    public V27Coder(FaxRate rate)
        : base(rate, (_, _) => 1)
    {
        for (int k = 0; k < AlternatingSymbols + 1074; k++)
        {
            int[] line = k < AlternatingSymbols
                ? [1]
                : [Scramble(1, sending: true), Scramble(1, sending: true), Scramble(1, sending: true)];
            PhaseIndex = (PhaseIndex + (4 * line[0])) % 8;
            Training.Add(PhaseIndex == 0 ? 1 : -1);
        }

        TrainOnOnes(8);
    }

    public override int AlternatingSymbols => 50;

    // The guard inverts a bit when the line has repeated itself after 8, 9 or 12 bits for too long.
    protected override int Scramble(int bit, bool sending)
    {
        bool stuck = _patternCount == LongestPattern;
        int other = bit ^ _scrambler.Feedback ^ (stuck ? 1 : 0), line = sending ? other : bit;
        bool differsFromAll = (_scrambler.State & GuardTaps) == (line == 1 ? 0 : GuardTaps);
        _patternCount = stuck || differsFromAll ? 0 : _patternCount + 1;
        _scrambler.Shift(line);
        return other;
    }
}
