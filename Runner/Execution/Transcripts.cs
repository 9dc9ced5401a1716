using System.Text;

namespace TestBench.Runner.Execution;

/// <summary>The text files among a scenario's evidence. Each keeps its first lines, so that many trials fill no memory.</summary>
internal sealed class Transcripts
{
    private const int MostLetters = 1 << 20;

    private readonly OrderedDictionary<string, StringBuilder> _files = [];

    public void Add(string file, string line)
    {
        _files.TryAdd(file, new StringBuilder());
        var text = _files[file];
        if (text.Length < MostLetters)
        {
            text.Append(line).Append('\n');
            text.Append(text.Length < MostLetters ? "" : "(the rest is left out)\n");
        }
    }

    /// <summary>For a line that turns out to hold a secret.</summary>
    public void Replace(string file, string line, string replacement) => _files[file].Replace(line, replacement);

    public IEnumerable<Capture> Captures() =>
        from file in _files
        let bytes = Encoding.UTF8.GetBytes(file.Value.ToString())
        select new Capture(file.Key, bytes.Length, () => bytes);
}
