using System.IO.Enumeration;
using System.Text;
using TestBench.Drivers.Instruments.Devices;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Instruments.Link;

/// <summary>The BEGIN of one call, and the input that follows it.</summary>
internal sealed record LinkRequest(CallOptions Options, byte[] Begin, byte[] Input)
{
    public bool IsCompact => Options.HasFlag(CallOptions.Compact);
}

/// <summary>What a Link device has said of itself, and so how a call is put to it.</summary>
/// <param name="Entries">Its list: the names of its functions, and its requests for compact streams.</param>
internal sealed record LinkProfile(IReadOnlyList<string> Entries, int Window, int MaxPayloadBytes)
{
    public const string CompactEntry = "@compact";

    /// <summary>The words in which a function takes samples, the shortest first; null if its streams are plain.</summary>
    public IReadOnlyList<LinkWord>? SampleWordsOf(DeviceFunction function)
    {
        string[]? request = Entries.Where(entry => entry.StartsWith('@'))
            .Select(entry => entry.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .FirstOrDefault(words => words is [CompactEntry, var pattern, ..]
                && FileSystemName.MatchesSimpleExpression(pattern, function.Name, ignoreCase: false));
        if (request is null)
        {
            return null;
        }

        // A later version may know more words.
        LinkWord[] named = [.. LinkWords.ForSamples.Where(word => request.Contains($"{word}", StringComparer.OrdinalIgnoreCase))];
        return named.Length > 0 ? named : [LinkWord.F32];
    }

    public LinkRequest Compose(FunctionCall call, CallOptions options)
    {
        var words = SampleWordsOf(call.Function);
        options |= words is null ? CallOptions.None : CallOptions.Compact;
        options |= words is not null && call.Rounding.MayRoundOutput ? CallOptions.MayRound : CallOptions.None;
        byte[] input = options.HasFlag(CallOptions.FromAntenna) ? [] : Encode(call, words);

        List<string> fields = [call.Function.Name, .. call.Arguments.Names.Select(name => $"{name}={call.Arguments.Text(name)}")];
        if (Placeholders.RateOf(call.Input) is { } rateHz)
        {
            fields.Add($"@rate={rateHz}");
        }

        byte[] Begin(IEnumerable<string> texts) =>
            LinkFrame.Compose((byte)options, input.Length, Encoding.UTF8.GetBytes(string.Join('\0', texts) + '\0'));

        // A device that has room only for the parameters does without the stream types.
        byte[] withTypes = Begin([.. fields, $"@in={call.Input.Kind.Word()}", $"@out={call.OutputType.Kind.Word()}"]);
        byte[] payload = withTypes.Length <= MaxPayloadBytes ? withTypes : Begin(fields);
        if (payload.Length > MaxPayloadBytes)
        {
            throw new BenchException($"the parameters of {call.Function.Name} need {payload.Length} bytes, and the device takes "
                + $"{MaxPayloadBytes}; raise TBL_MAX_PAYLOAD in its firmware");
        }

        return new LinkRequest(options, payload, input);
    }

    private static byte[] Encode(FunctionCall call, IReadOnlyList<LinkWord>? words)
    {
        if (words is null)
        {
            return LinkStreams.Encode(call.Input);
        }

        return CompactStreams.Encode(call.Input, words, call.Rounding.InputStep)
            ?? throw new NotTestedException(
                $"the samples of this scenario need more than the {words[^1].Bits()} bits in which the device takes "
                + $"the input of {call.Function.Name}");
    }
}
