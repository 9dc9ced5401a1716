using System.Text;

namespace TestBench.Drivers.Routing;

/// <summary>What was said to and by named equipment. Of a long talk it keeps the start and the end.</summary>
internal sealed class Transcript
{
    private const int LinesAtEachEnd = 2000;
    private const int LongestLine = 1000;

    private readonly List<string> _start = [];
    private readonly Queue<string> _end = [];
    private long _leftOut;

    public void Add(string equipment, string text)
    {
        string shown = text.Length > LongestLine ? $"{text[..LongestLine]} …" : text;
        string line = $"{DateTimeOffset.UtcNow:HH:mm:ss.fff} {equipment} {shown}";
        lock (_start)
        {
            if (_start.Count < LinesAtEachEnd)
            {
                _start.Add(line);
                return;
            }

            _end.Enqueue(line);
            if (_end.Count > LinesAtEachEnd)
            {
                _end.Dequeue();
                _leftOut++;
            }
        }
    }

    /// <summary>Returns the text so far, and begins anew.</summary>
    public string Take()
    {
        lock (_start)
        {
            string[] gap = _leftOut > 0 ? [$"({_leftOut} lines are left out)"] : [];
            var text = new StringBuilder();
            foreach (string line in _start.Concat(gap).Concat(_end))
            {
                text.Append(line).Append('\n');
            }

            _start.Clear();
            _end.Clear();
            _leftOut = 0;
            return text.ToString();
        }
    }
}
