namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>A write to one line's LCW, with the data that the line sends from then on.</summary>
internal sealed record LcwWrite(int AtSample, LineProgram Program);

/// <summary>Figs. 8 to 10: one datapath serves every line in turn, once each sample period.</summary>
internal class Multiplexer
{
    public const int MostLines = 16;

    /// <summary>The lines' samples, interleaved.</summary>
    /// <param name="lines">For each line, its writes in the order of time.</param>
    public float[] Run(LcwWrite[][] lines, int samples)
    {
        var states = Array.ConvertAll(lines, writes => new LineState(new Queue<LcwWrite>(writes)));
        float[] output = new float[samples * lines.Length];
        for (int n = 0; n < samples; n++)
        {
            for (int line = 0; line < lines.Length; line++)
            {
                output[(n * lines.Length) + line] = Serve(states[line], n);
            }
        }

        return output;
    }

    /// <summary>One line's turn: a write that is due clears its registers, and its program then gives one sample.</summary>
    protected virtual float Serve(LineState line, int sample)
    {
        while (line.Pending.TryPeek(out var next) && IsDue(next, line, sample))
        {
            line.Program = line.Pending.Dequeue().Program;
            line.Registers = new Registers();
            line.StartSample = sample;
        }

        return line.Program?.Step(line.Registers, sample - line.StartSample) ?? 0;
    }

    /// <summary>A write takes effect at its own sample, whatever the line is sending.</summary>
    protected virtual bool IsDue(LcwWrite write, LineState line, int sample) => write.AtSample <= sample;

    protected sealed record LineState(Queue<LcwWrite> Pending)
    {
        /// <summary>Null before the first write.</summary>
        public LineProgram? Program { get; set; }

        public Registers Registers { get; set; } = new();

        public int StartSample { get; set; }
    }
}
