using System.Text.Json.Nodes;
using TestBench.Drivers;
using TestBench.Engine.Systems.DigitalLoop;
using static TestBench.Engine.Systems.DigitalLoop.BurstModulator;

namespace TestBench.StepDefinitions.Suites.DigitalLoop;

internal enum LoopEnd
{
    Master,
    Slave,
}

/// <summary>The functions of both ends with a scenario's settings, and which of them the device plays.</summary>
internal sealed record LoopCast(BoundFunction Master, BoundFunction Slave, LoopEnd Tested);

/// <summary>What one end puts out: the frames that it has received, and its own line signal.</summary>
internal sealed record EndOutput(LoopFrame[] Received, float[] Line);

/// <summary>Calls the master and the slave of one trial: on the device for the end under test, else on the reference.</summary>
internal sealed class LoopEnds(LoopCast cast, Trial trial, Device device)
{
    private Answer? _latestAnswer;

    public BurstFormat Format { get; } = DigitalLoopSystem.FormatOf(cast.Master.Arguments);

    public Answer LatestAnswer => _latestAnswer ?? throw new InvalidOperationException("The end under test has not been called.");

    public LoopFrame[] RandomFrames(int count) => trial.Random.Frames(count, Format);

    /// <summary>The frames go into the master's receive slots, and random words into all others.</summary>
    public EndOutput Master(LoopFrame[] down, float[] line)
    {
        var bus = DigitalLoopSystem.BusOf(cast.Master.Arguments);
        var input = MasterBus.Write(down, bus.Receive, Format, trial.Random.Word);
        input["line_in"] = Message.Packed(line);
        var output = Run(LoopEnd.Master, cast.Master.On(new MessageStream(input)));

        var driven = MasterBus.Read(output, bus.Transmit, Format);
        Require.Length(driven.Length, down.Length, "frame");
        return new EndOutput(driven, LineOut(output, down.Length * SamplesPerFrame));
    }

    public EndOutput Slave(LoopFrame[] up, float[] line)
    {
        var input = new JsonObject { ["line_in"] = Message.Packed(line), ["local"] = Message.List(up.Select(Format.ToJson)) };
        var output = Run(LoopEnd.Slave, cast.Slave.On(new MessageStream(input)));
        return new EndOutput(Array.ConvertAll(output["frames"].Items(), Format.Read), LineOut(output, line.Length));
    }

    /// <summary>
    /// A link in passes. Neither end's bursts depend on its own echo, nor the master's on what it hears, so each pass can
    /// use the line signals of the last.
    /// </summary>
    /// <param name="carry">What the line does to a signal, in either direction.</param>
    public Traffic Link(LoopFrame[] down, LoopFrame[] up, Func<float[], float[]> carry)
    {
        float[] fromMaster = Master(down, line: []).Line;
        float[] atSlave = carry(fromMaster);
        var slave = Slave(up, atSlave);
        if (Format.IsTwoWire)
        {
            slave = Slave(up, WithEcho(atSlave, slave.Line));
        }

        float[] atMaster = carry(slave.Line);
        var master = Master(down, Format.IsTwoWire ? WithEcho(atMaster, fromMaster) : atMaster);
        return new Traffic(new Flow(down, slave.Received), new Flow(up, master.Received));
    }

    /// <summary>The bursts on a line, as the reference finds them. One with bad parity is a wrong answer.</summary>
    public Replies RepliesOn(float[] line) => new([.. new SyncDetector().Detect(line, Format.Symbols).Select(Unpacked)]);

    private static float[] WithEcho(float[] far, float[] own) => [.. far.Zip(own, (signal, echo) => signal + echo)];

    private static float[] LineOut(Message output, int length)
    {
        float[] line = output["line_out"].Samples();
        Require.Length(line.Length, length, "sample");
        return line;
    }

    private LineBurst Unpacked(Burst burst)
    {
        var received = new FrameCodec().Unpack(burst.Bits, Format);
        if (!received.ParityOk)
        {
            throw new WrongAnswerException($"the burst at sample {burst.Start} has the wrong parity");
        }

        return new LineBurst(received.Frame, burst.Start);
    }

    private Message Run(LoopEnd end, FunctionCall call)
    {
        if (end == cast.Tested)
        {
            _latestAnswer = device.Run(call);
            return _latestAnswer.Message;
        }

        var output = (MessageStream)trial.ReferenceReads(call);
        return new Message(output.Json, "answer", cause => new WrongAnswerException(cause));
    }
}
