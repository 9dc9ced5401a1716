using TestBench.Drivers;
using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions.Running;

/// <summary>A call that the device answered.</summary>
internal sealed record Exchange(FunctionCall Call, DataStream Answer);

/// <summary>One pass through a scenario's Given and When steps, with random values of its own.</summary>
internal sealed class Trial(int number, SeededRandom random)
{
    private readonly Dictionary<Type, object> _notes = [];

    /// <summary>Counted from 1.</summary>
    public int Number => number;

    public SeededRandom Random => random;

    /// <summary>The stimulus as it stands: the input of the next call.</summary>
    public DataStream Signal
    {
        get
        {
            SignalReads++;
            return SignalIfAny ?? throw new InputException("no Given step has made a stimulus yet");
        }

        set => SignalIfAny = value;
    }

    public DataStream? SignalIfAny { get; private set; }

    /// <summary>Tells the bench whether a step has used the stimulus.</summary>
    public int SignalReads { get; private set; }

    /// <summary>The data bits that the stimulus carries, against which bit errors are counted.</summary>
    public byte[] Data
    {
        get => field ?? throw new InputException("no Given step has made data bits to compare with");
        set;
    }

    /// <summary>Data bits in a symbol, for steps that count in symbols.</summary>
    public int BitsPerSymbol { get; set; } = 1;

    /// <summary>Data bits in a sample of <see cref="Signal"/>, which turns Eb/N0 into a noise power.</summary>
    public double BitsPerSample
    {
        get => field > 0 ? field : throw new InputException("Eb/N0 has no meaning here: no Given step has modulated data bits");
        set;
    }

    /// <summary>The power that noise levels refer to; null for the mean power of <see cref="Signal"/> as it stands.</summary>
    public double? SignalPower { get; set; }

    /// <summary>The Eb/N0 of the noise that was added, if it was set that way.</summary>
    public double? EbN0Db { get; set; }

    /// <summary>The symbol at which the channel did something sudden, such as a cycle slip.</summary>
    public int? EventSymbol { get; set; }

    /// <summary>Set for a free-running receiver: the bits at each end of <see cref="Data"/> that its answer may lack.</summary>
    public (int First, int Last)? Unjudged { get; set; }

    /// <summary>Data bits at the end that only flush the decoder, and whose errors do not count.</summary>
    public int RunOutBits { get; set; }

    /// <summary>What the Then steps judge: the device's last answer, or what a When step took from it.</summary>
    public DataStream Output
    {
        get => OutputIfAny ?? throw new InputException("no When step has called the device yet, so there is nothing to judge");
        set => OutputIfAny = value;
    }

    public DataStream? OutputIfAny { get; private set; }

    public List<Exchange> Exchanges { get; } = [];

    public FunctionCall LastCall =>
        Exchanges.LastOrDefault()?.Call
            ?? throw new InputException("no When step has called the device yet, so there is nothing to judge");

    public byte[] OutputBits => OutputAs<BitStream>().Bits;

    public int[] OutputSymbols => OutputAs<SymbolStream>().Symbols;

    public float[] OutputReal => OutputAs<RealStream>().Samples;

    public Complex32[] OutputIq => OutputAs<IqStream>().Samples;

    /// <summary>The device's JSON answer. A missing field or a wrong type in it is a wrong answer, and fails.</summary>
    public Message Answer => new(OutputAs<MessageStream>().Json, "answer", cause => new WrongAnswerException(cause));

    public T SignalAs<T>()
        where T : DataStream =>
        Signal as T ?? throw new InputException($"this step cannot work on the stimulus, which is {Signal.Kind.Describe()}");

    public T OutputAs<T>()
        where T : DataStream =>
        Output as T ?? throw new InputException($"this step cannot judge the device's output, which is {Output.Kind.Describe()}");

    /// <summary>Leaves a suite's own knowledge of this trial, such as the frames it sent, for a later step.</summary>
    public void Note<T>(T note)
        where T : class => _notes[typeof(T)] = note;

    public T Noted<T>()
        where T : class =>
        (T?)_notes.GetValueOrDefault(typeof(T))
            ?? throw new InputException($"this step needs an earlier one that sets up the {typeof(T).Name}");

    /// <summary>Makes data bits both the stimulus and what bit errors are counted against.</summary>
    public void Send(byte[] bits) => Signal = new BitStream(Data = bits);
}
