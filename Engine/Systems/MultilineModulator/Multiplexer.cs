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
        var pending = Array.ConvertAll(lines, writes => new Queue<LcwWrite>(Schedule(writes)));
        var current = new LcwWrite?[lines.Length];
        var registers = new Registers[lines.Length];
        float[] output = new float[samples * lines.Length];
        for (int n = 0; n < samples; n++)
        {
            for (int line = 0; line < lines.Length; line++)
            {
                while (pending[line].TryPeek(out var next) && next.AtSample <= n)
                {
                    (current[line], registers[line]) = (pending[line].Dequeue(), new Registers());
                }

                output[(n * lines.Length) + line] = current[line] is { } write
                    ? Serve(write.Program, registers[line], n - write.AtSample) : 0;
            }
        }

        return output;
    }

    /// <summary>A write takes effect at its own sample.</summary>
    protected virtual IEnumerable<LcwWrite> Schedule(LcwWrite[] writes) => writes;

    protected virtual float Serve(LineProgram program, Registers registers, int sample) => program.Step(registers, sample);
}
