using System.Text.Json.Nodes;
using TestBench.Drivers;
using TestBench.Engine.Systems.DigitalLoop;
using static TestBench.Engine.Systems.DigitalLoop.BurstModulator;

namespace TestBench.StepDefinitions.Suites.DigitalLoop;

/// <summary>What one end was given to send, or gave out, frame by frame; and what the other end made of it.</summary>
internal sealed record Flow(LoopFrame[] In, LoopFrame[] Out);

/// <summary>Down is from the PABX to the telephone.</summary>
internal sealed record Traffic(Flow Down, Flow Up);

/// <summary>Calls the master and the slave of one trial: on the device for the end under test, else on the reference.</summary>
/// <param name="tested">master or slave.</param>
internal sealed class LoopEnds(Bench bench, Trial trial, string tested)
{
    private readonly BoundFunction _master = bench.Function("digital-loop/master");

    public BurstFormat Format => BurstFormat.From(_master.Arguments);

    public MasterBus Bus => MasterBus.From(_master.Arguments);

    /// <summary>The frames go into the master's receive slots, and random words into all others.</summary>
    public (LoopFrame[] Driven, float[] Line) Master(LoopFrame[] down, float[] line)
    {
        var input = MasterBus.Write(down, Bus.Receive, Format, () => trial.Random.Next(256));
        input["line_in"] = Message.Packed(line);
        var answer = Call(_master, input);
        LoopFrame[] driven = MasterBus.Read(answer, Bus.Transmit, Format);
        Require(driven.Length, down.Length, "frame");
        return (driven, LineOut(answer, down.Length * SamplesPerFrame));
    }

    public (LoopFrame[] Delivered, float[] Line) Slave(LoopFrame[] up, float[] line)
    {
        var input = new JsonObject { ["line_in"] = Message.Packed(line), ["local"] = Message.List(up.Select(Format.ToJson)) };
        var answer = Call(bench.Function("digital-loop/slave"), input);
        return (Array.ConvertAll(answer["frames"].Items(), Format.Read), LineOut(answer, line.Length));
    }

    /// <summary>
    /// A link in passes. Neither end's bursts depend on its own echo, nor the master's on what it hears, so each pass can
    /// use the line signals of the last.
    /// </summary>
    public Traffic Link(LoopFrame[] down, LoopFrame[] up, Func<float[], float[]> line)
    {
        float[] Hears(float[] far, float[] own) => Format.TwoWire ? [.. far.Zip(own, (signal, echo) => signal + echo)] : far;
        float[] sent = Master(down, []).Line, arriving = line(sent);
        var slave = Slave(up, arriving);
        slave = Format.TwoWire ? Slave(up, Hears(arriving, slave.Line)) : slave;
        return new Traffic(new Flow(down, slave.Delivered), new Flow(up, Master(down, Hears(line(slave.Line), sent)).Driven));
    }

    /// <summary>The bursts on a line, as the reference finds them. One with bad parity is a wrong answer.</summary>
    public SentBurst[] Bursts(float[] line) =>
    [
        .. new SyncDetector().Detect(line, Format.Symbols).Select(burst => Format.Unpack(burst.Bits) is (var frame, true)
            ? new SentBurst(frame, burst.Start)
            : throw new WrongAnswerException($"the burst at sample {burst.Start} has the wrong parity")),
    ];

    private Message Call(BoundFunction function, JsonObject input)
    {
        var call = function.With(new MessageStream(input));
        var answer =
            (MessageStream)(call.Function.ShortName == tested ? bench.CallDevice(trial, call) : bench.ReferenceReads(call));
        return new Message(answer.Json, "answer", cause => new WrongAnswerException(cause));
    }

    private float[] LineOut(Message answer, int length)
    {
        float[] line = answer["line_out"].Samples();
        Require(line.Length, length, "sample");
        return line;
    }

    private void Require(int length, int expected, string element) =>
        bench.Record.RequireLength(length, Limit.Exactly(expected), element, trial);
}
