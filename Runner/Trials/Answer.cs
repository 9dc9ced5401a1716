using TestBench.Drivers;
using TestBench.Drivers.Routing;

namespace TestBench.Runner.Trials;

/// <summary>What the device answered to a call. It never changes, so what is derived from it cannot go stale.</summary>
internal sealed class Answer
{
    private readonly Stimulus? _stimulus;
    private readonly Facts _facts;
    private readonly Dictionary<Delegate, object?> _derived = [];

    public Answer(FunctionCall call, Route route, Stimulus? stimulus, DataStream output)
        : this(call, route, stimulus, output, Facts.None)
    {
    }

    private Answer(FunctionCall call, Route route, Stimulus? stimulus, DataStream output, Facts facts)
    {
        Call = call;
        Route = route;
        Output = output;
        _stimulus = stimulus;
        _facts = facts;
    }

    public FunctionCall Call { get; }

    public Route Route { get; }

    /// <summary>The device's output, or what a When step has taken from it.</summary>
    public DataStream Output { get; }

    /// <summary>The stimulus as the device was given it. For a call that took none, it is the call's bare input.</summary>
    public Stimulus Stimulus => _stimulus ?? Stimulus.Of(Call.Input);

    public byte[] Bits => OutputAs<BitStream>().Bits;

    public int[] Symbols => OutputAs<SymbolStream>().Symbols;

    public byte[] Bytes => OutputAs<ByteStream>().Bytes;

    public float[] Real => OutputAs<RealStream>().Samples;

    public Complex32[] Iq => OutputAs<IqStream>().Samples;

    /// <summary>The JSON answer. A missing field or a wrong type in it is a wrong answer, and fails.</summary>
    public Message Message => new(OutputAs<MessageStream>().Json, "answer", cause => new WrongAnswerException(cause));

    public T OutputAs<T>()
        where T : DataStream =>
        Output as T ?? throw new InputException($"this step cannot judge the device's output, which is {Output.Kind.Describe()}");

    /// <summary>
    /// A costly view of this answer, such as its spectrum, which several steps share. It is computed once for each
    /// <paramref name="derive"/>: pass a method, since every lambda is a key of its own.
    /// </summary>
    public T Derived<T>(Func<Answer, T> derive)
    {
        if (!_derived.TryGetValue(derive, out object? value))
        {
            value = derive(this);
            _derived[derive] = value;
        }

        return (T)value!;
    }

    /// <summary>Ends the scenario with a failure unless the output has this length.</summary>
    public Answer RequireLength(int length)
    {
        Require.Length(Output.Length, Limit.Exactly(length), Output.Element);
        return this;
    }

    /// <summary>Ends the scenario as <c>not-tested</c> unless the streams of this call passed unchanged.</summary>
    public Answer RequireDigitalRoute()
    {
        Require.Digital(Route);
        return this;
    }

    public Answer WithOutput(DataStream output) => new(Call, Route, _stimulus, output, _facts);

    public Answer WithStimulus(Stimulus stimulus) => new(Call, Route, stimulus, Output, _facts);

    /// <summary>For an output that is to be compared with other data bits than all that were sent.</summary>
    public Answer WithData(byte[] data) => WithStimulus(Stimulus with { Data = data });

    public Answer With<T>(T fact)
        where T : class, IFact => new(Call, Route, _stimulus, Output, _facts.With(fact));

    /// <summary>A fact about this answer or its stimulus.</summary>
    public T Fact<T>()
        where T : class, IFact => FindFact<T>() ?? throw new InputException(T.WhenMissing);

    public T? FindFact<T>()
        where T : class, IFact => _facts.Find<T>() ?? _stimulus?.FindFact<T>();
}
