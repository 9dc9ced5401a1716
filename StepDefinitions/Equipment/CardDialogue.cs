using System.Collections.Immutable;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Drivers.Routing;
using TestBench.Engine.Cards;
using TestBench.Engine.Text;
using TestBench.Runner.Execution;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>Bytes that know whether a report may show them.</summary>
internal sealed record CardBytes(byte[] Bytes, bool IsSecret)
{
    public const string Hidden = "(hidden)";

    public override string ToString() => IsSecret ? Hidden : Bytes.Length == 0 ? "nothing" : Convert.ToHexString(Bytes);
}

/// <summary>
/// All that one trial has said to its card. It is the one way from a step to the card, and writes <c>card.txt</c> as it goes.
/// </summary>
/// <param name="Secrets">Those of the rig that could be read.</param>
internal sealed record CardDialogue(ResetAnswer Answer, ImmutableDictionary<string, CardBytes> Secrets) : IFact
{
    private const string TranscriptName = "card.txt";
    private const int HeaderBytes = 4;

    public static string WhenMissing => "no When step has reset the card or sent it an APDU";

    public ApduResponse Response => Latest ?? throw new InputException("no When step has sent the card an APDU since its reset");

    public CardBytes Data => new(Response.Data, IsLatestSecret);

    private ApduResponse? Latest { get; init; }

    private bool IsLatestSecret { get; init; }

    private ImmutableDictionary<string, CardBytes> Kept { get; init; } = [];

    /// <summary>Resets the card. What the trial has kept stays.</summary>
    public static CardDialogue Reset(Trial trial, ScenarioScope scope)
    {
        Log(scope, $"reset, in trial {trial.Number}");
        var answer = Recorded("card/reset", scope, slot => slot.Reset(trial.Cancellation));
        var dialogue = trial.Observations.Find<CardDialogue>() is { } earlier
            ? earlier with { Answer = answer, Latest = null }
            : new CardDialogue(answer, ReadSecrets(scope));
        Log(scope, $"< {answer.Kind} {dialogue.Guarded(answer.Bytes)}");
        return dialogue;
    }

    /// <summary>The dialogue so far. A trial begins with a reset, so that none inherits a verified PIN.</summary>
    public static CardDialogue Of(Trial trial, ScenarioScope scope) =>
        trial.Observations.Find<CardDialogue>() ?? Reset(trial, scope);

    /// <param name="hidesResponse">The response is secret, even if nothing in the command is.</param>
    public CardDialogue Send(BytePattern apdu, bool hidesResponse, Trial trial, ScenarioScope scope)
    {
        RequireNames(apdu, scope);
        byte[] command = apdu.ToBytes(BytesOf);
        bool isSecret = UsesSecret(apdu) || Credentials.AreIn(command) || Guarded(command).IsSecret;
        string shown = !isSecret ? Convert.ToHexString(command)
            : apdu.HasPlainHeader ? $"{Convert.ToHexString(command, 0, HeaderBytes)} {CardBytes.Hidden}"
            : CardBytes.Hidden;
        Log(scope, $"> {shown}");

        var response = Recorded("card/apdu", scope, slot => slot.Exchange(command, trial.Cancellation));

        // A card may give back a part of what it was sent.
        var next = this with { Latest = response, IsLatestSecret = isSecret || hidesResponse || Guarded(response.Data).IsSecret };
        Log(scope, next.ResponseLine());
        return next;
    }

    /// <summary>
    /// Prepares a comparison. A response that should equal a secret gives most of it away even if it does not, so it is hidden
    /// from here on, and in the transcript too.
    /// </summary>
    public CardDialogue ComparedWith(BytePattern pattern, ScenarioScope scope)
    {
        RequireNames(pattern, scope);
        if (Latest is null || !UsesSecret(pattern))
        {
            return this;
        }

        var hidden = this with { IsLatestSecret = true };
        scope.Recorder.Transcripts.Replace(TranscriptName, ResponseLine(), hidden.ResponseLine());
        return hidden;
    }

    public CardDialogue Keeping(string name, byte[] bytes, ScenarioScope scope)
    {
        bool isFree = scope.Run.Rig.Secrets.All(secret => secret.Name != name);
        Guard.That(isFree, $"'{name}' is a secret of the rig; take another name");
        return this with { Kept = Kept.SetItem(name, new CardBytes(bytes, IsLatestSecret)) };
    }

    public bool Matches(BytePattern pattern, byte[] bytes) => pattern.Matches(bytes, BytesOf);

    public bool UsesSecret(BytePattern pattern) => pattern.Names.Any(name => ValueOf(name).IsSecret);

    /// <summary>Marks bytes as secret if they hold any secret that is known here.</summary>
    public CardBytes Guarded(byte[] bytes)
    {
        var secrets = Secrets.Values.Concat(Kept.Values).Where(known => known.IsSecret);
        return new CardBytes(bytes, secrets.Any(secret => bytes.AsSpan().IndexOf(secret.Bytes) >= 0));
    }

    // Only afterwards is it known which protocol was agreed, and whether the reader is a simulator.
    private static T Recorded<T>(string operation, ScenarioScope scope, Func<CardSlot, T> work)
    {
        var slot = scope.Equipment.Card;
        try
        {
            return work(slot);
        }
        finally
        {
            scope.Recorder.Called(operation, "", slot.Route);
        }
    }

    private static ImmutableDictionary<string, CardBytes> ReadSecrets(ScenarioScope scope) =>
        scope.Run.Rig.Secrets.Select(secret => (secret.Name, Bytes: secret.TryRead(out _))).Where(read => read.Bytes is not null)
            .ToImmutableDictionary(read => read.Name, read => new CardBytes(read.Bytes!, IsSecret: true));

    private static void Log(ScenarioScope scope, string line) => scope.Recorder.Transcripts.Add(TranscriptName, line);

    /// <summary>Throws unless each name in the pattern has a value. A secret that cannot be read is the bench's fault.</summary>
    private void RequireNames(BytePattern pattern, ScenarioScope scope)
    {
        var named = scope.Run.Rig.Secrets;
        foreach (string name in pattern.Names.Where(name => !Kept.ContainsKey(name) && !Secrets.ContainsKey(name)))
        {
            named.FirstOrDefault(secret => secret.Name == name)?.Read();
            throw new InputException(
                Spelling.Unknown("secret or kept value", name, Kept.Keys.Concat(named.Select(secret => secret.Name))));
        }
    }

    private string ResponseLine()
    {
        string data = Response.Data.Length == 0 ? "" : $"{Data} ";
        return $"< {data}{Response.StatusWord:X4} after {Response.Time.TotalMilliseconds:0.0} ms";
    }

    private CardBytes ValueOf(string name) => Kept.GetValueOrDefault(name) ?? Secrets[name];

    private byte[] BytesOf(string name) => ValueOf(name).Bytes;
}
