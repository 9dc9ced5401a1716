using System.Text;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Consoles;

internal sealed record ConsoleLine(string Text, bool IsPrompt = false);

/// <summary>Cuts what a terminal would show into lines and prompts. It leaves out escape sequences and empty lines.</summary>
internal sealed class ConsoleReader(IByteChannel channel, ConsoleSettings settings, Action<string> log)
{
    private const int LongestLine = 1 << 16;
    private const int LongestEscape = 256;
    private const char Escape = '\u001b';

    private readonly Decoder _decoder = Encoding.UTF8.GetDecoder();
    private readonly Queue<ConsoleLine> _lines = [];
    private readonly StringBuilder _line = new();
    private readonly StringBuilder _escape = new();
    private readonly byte[] _buffer = new byte[4096];

    /// <summary>Our simulator names itself in the terminal's title, which is part of no reply.</summary>
    public bool HasMetSimulator { get; private set; }

    /// <summary>The line that has begun and not yet ended.</summary>
    public string Unfinished => _line.ToString().Trim();

    public bool HasMore => _lines.Count > 0 || Unfinished.Length > 0;

    /// <summary>The next line; null once the deadline has passed, or nothing at all has come for the quiet time.</summary>
    public ConsoleLine? Next(Deadline deadline, TimeSpan quiet, CancellationToken cancel)
    {
        var silence = new Deadline(quiet);
        while (_lines.Count == 0 && !deadline.Passed)
        {
            cancel.ThrowIfCancellationRequested();
            int count = channel.Read(_buffer, silence.Left < deadline.Left ? silence.NextWait : deadline.NextWait);
            if (count > 0)
            {
                Take(_buffer.AsSpan(0, count));
                silence = new Deadline(quiet);
                continue;
            }

            EndLineThatStopsShort();
            if (silence.Passed)
            {
                break;
            }
        }

        return _lines.TryDequeue(out var line) ? line : null;
    }

    /// <summary>Takes the unfinished line as a whole one; null if there is none.</summary>
    public ConsoleLine? Flush()
    {
        EndLine();
        return _lines.TryDequeue(out var line) ? line : null;
    }

    private void Take(ReadOnlySpan<byte> bytes)
    {
        char[] letters = new char[Encoding.UTF8.GetMaxCharCount(bytes.Length)];
        int count = _decoder.GetChars(bytes, letters, flush: false);
        foreach (char letter in letters.AsSpan(0, count))
        {
            if (letter is '\r' or '\n' || _line.Length >= LongestLine)
            {
                _escape.Clear();
                EndLine();
            }
            else if (letter == Escape || _escape.Length > 0)
            {
                ContinueEscape(letter);
            }
            else if (letter == '\b')
            {
                _line.Length = Math.Max(0, _line.Length - 1);
            }
            else if (letter == '\t' || !char.IsControl(letter))
            {
                _line.Append(letter);
                if (settings.Prompts.Any(prompt => _line.Equals(prompt.AsSpan())))
                {
                    EndLine(isPrompt: true);
                }
            }
        }
    }

    // ECMA-48: a control sequence ends with a letter from @ to ~, and a title with BEL or ESC \.
    private void ContinueEscape(char letter)
    {
        _escape.Append(letter);
        bool isOver = _escape.Length > 1 && _escape[1] switch
        {
            '[' => _escape.Length > 2 && letter is >= '@' and <= '~',
            ']' => letter == '\a' || (letter == '\\' && _escape[^2] == Escape),
            _ => letter > '/',
        };
        if (isOver || _escape.Length > LongestEscape)
        {
            HasMetSimulator |= _escape.ToString().Contains(Instrument.SimulatorMark, StringComparison.Ordinal);
            _escape.Clear();
        }
    }

    // A prompt may follow a path or a time, and some devices put no line end behind their OK. Only a pause shows either.
    private void EndLineThatStopsShort()
    {
        string text = Unfinished;
        if (settings.Prompts.FirstOrDefault(prompt => text.EndsWith(prompt.Trim(), StringComparison.Ordinal)) is not null)
        {
            EndLine(isPrompt: true);
        }
        else if (settings.EndsByWord && settings.EndWords.Contains(text))
        {
            EndLine();
        }
    }

    private void EndLine(bool isPrompt = false)
    {
        string text = Unfinished;
        _line.Clear();
        if (text.Length > 0)
        {
            log($"< {text}");
            _lines.Enqueue(new ConsoleLine(Reply.Squeeze(text), isPrompt));
        }
    }
}
