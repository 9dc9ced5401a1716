namespace TestBench.Engine.Systems.DigitalLoop;

/// <summary>The order of events at either end: what goes into a burst, when it is sent, and when the receiver is deaf.</summary>
internal class Sequencer
{
    /// <summary>
    /// A burst from the inputs of the frame before and of this one: words are a frame old, signalling is fresh (pp. 13, 15).
    /// </summary>
    public virtual LoopFrame Assemble(LoopFrame before, LoopFrame now) => before.WithSignalsOf(now);

    /// <summary>The sample at which the slave starts its reply to one of the bursts that it received.</summary>
    public virtual int ReplyStart(IReadOnlyList<Burst> heard, int number) => heard[number].Sync;

    /// <summary>How long an end does not listen, from the start of its own burst. On two wires it would hear it.</summary>
    public virtual int DeafSamples(BurstFormat format) => format.IsTwoWire ? format.Samples : 0;
}
