using TestBench.Engine;

namespace TestBench.Drivers.Instruments.Consoles;

/// <summary>One line of text, or some bytes, for equipment that takes commands.</summary>
internal sealed record Command
{
    private const string HexPrefix = "hex:";

    private Command(string text, byte[]? bytes)
    {
        Text = text;
        Bytes = bytes;
    }

    /// <summary>For bytes, their hexadecimal form.</summary>
    public string Text { get; }

    /// <summary>Null for a line of text.</summary>
    public byte[]? Bytes { get; }

    /// <summary>How long the reply may take, in place of the rig's time-out.</summary>
    public TimeSpan? Patience { get; init; }

    public static Command OfText(string text)
    {
        if (text.Any(letter => (char.IsControl(letter) && letter != '\t') || letter is '\u2028' or '\u2029'))
        {
            throw new InputException(
                "a command is one line, and this one holds a line end or a control character; send those as bytes");
        }

        return new Command(text, null);
    }

    public static Command OfHex(string hex)
    {
        string digits = hex.Replace(" ", "", StringComparison.Ordinal);
        if (digits.Length == 0 || digits.Length % 2 != 0 || !digits.All(char.IsAsciiHexDigit))
        {
            throw new InputException($"'{hex}' is not a row of bytes; write it like 'E0 03 00'");
        }

        byte[] bytes = Convert.FromHexString(digits);
        return new Command(Spell(bytes), bytes);
    }

    /// <summary>As a rig writes it: text, or bytes behind <c>hex:</c>.</summary>
    public static Command Parse(string text) =>
        text.StartsWith(HexPrefix, StringComparison.Ordinal) ? OfHex(text[HexPrefix.Length..]) : OfText(text);

    public static string Spell(byte[] bytes) => BitConverter.ToString(bytes).Replace('-', ' ');

    public override string ToString() => Bytes is null ? $"\"{Text}\"" : $"the bytes {Text}";
}

/// <summary>What came back for one command, without echo, prompt and colour codes.</summary>
internal sealed record Reply(IReadOnlyList<string> Lines)
{
    public static Reply None { get; } = new(Array.Empty<string>());

    /// <summary>Null unless the command was one of bytes.</summary>
    public byte[]? Bytes { get; init; }

    /// <summary>The line by which the equipment refused the command; null if it did not.</summary>
    public string? Refusal { get; init; }

    /// <summary>The words with which this equipment ends its replies, such as OK.</summary>
    public IReadOnlyList<string> EndWords { get; init; } = [];

    /// <summary>The one of them that ended this reply, if any did.</summary>
    public string? EndWord { get; init; }

    /// <summary>The expanded uncertainty of a number in it, as a share of that number.</summary>
    public double RelativeUncertainty { get; init; }

    /// <summary>The lines without one that only says OK or the like.</summary>
    public string[] Body => [.. Lines.Where(line => line != EndWord)];

    public string Text => string.Join('\n', Lines);

    /// <summary>A line with each run of blanks as one space, which is how the text of a step is read.</summary>
    public static string Squeeze(string line) =>
        string.Join(' ', line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}

/// <summary>Equipment that a scenario can send commands to.</summary>
internal interface ICommandTarget
{
    /// <summary>What makes two commands of one line, and so must not come from a table or a reply.</summary>
    IReadOnlyList<string> Separators { get; }

    /// <summary>What the rig has sent at a run's start and on every way out of it.</summary>
    IReadOnlyList<Command> Safe { get; }

    Reply Send(Command command, CancellationToken cancel);

    /// <summary>
    /// Sends a command on the way out, whatever has gone wrong before, and throws unless the equipment has accepted it.
    /// </summary>
    void Insist(Command command);
}

/// <summary>Equipment that also speaks unasked. Only what it said since the latest command or power-up counts.</summary>
internal interface ITalker
{
    /// <summary>Takes the first line that holds the text; null if none comes in time.</summary>
    string? WaitFor(string text, TimeSpan time, CancellationToken cancel);

    /// <summary>Takes all lines that hold the text, until no more come, and returns their number.</summary>
    int CountLines(string text, CancellationToken cancel);
}
