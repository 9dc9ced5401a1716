namespace TestBench.Engine.Systems.QamTcm;

/// <summary>The trellis of any linear rate 3/4 encoder that remembers two symbols, built from its impulse responses.</summary>
/// <param name="responses">For each of a4, a5 and a6: the letters of the impulse's own symbol and the next two.</param>
internal sealed class ImpulseTrellis(IReadOnlyList<int[]> responses)
{
    public const int ResponseSymbols = 3;

    private const int InputBits = PuncturedTrellis.StepsPerSymbol;

    /// <summary>The least distance between two paths that part and meet again, by Dijkstra's search.</summary>
    /// <param name="distanceOf">The distance between two letters that differ in the given bits.</param>
    public double FreeDistance(Func<int, double> distanceOf)
    {
        // By linearity, one path may be all zeros. A state is the inputs of the last two symbols, the older in its high bits.
        var open = new PriorityQueue<int, double>();
        var settled = new HashSet<int>();
        void Leave(int state, double distance)
        {
            for (int input = state == 0 ? 1 : 0; input < 1 << InputBits; input++)
            {
                int register = (state << InputBits) | input;
                open.Enqueue(register % (1 << (2 * InputBits)), distance + distanceOf(LetterOf(register)));
            }
        }

        Leave(0, 0);
        double reached;
        while (open.TryDequeue(out int next, out reached) && next != 0)
        {
            if (settled.Add(next))
            {
                Leave(next, reached);
            }
        }

        return reached;
    }

    private int LetterOf(int register) => Enumerable.Range(0, ResponseSymbols * InputBits)
        .Where(bit => ((register >> bit) & 1) == 1)
        .Aggregate(0, (letter, bit) => letter ^ responses[bit % InputBits][bit / InputBits]);
}
