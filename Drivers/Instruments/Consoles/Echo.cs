namespace TestBench.Drivers.Instruments.Consoles;

/// <summary>Tells which lines only repeat one command.</summary>
internal sealed class Echo(string sent)
{
    // A line editor breaks a command at the screen's edge. No screen is narrower than this, and no prompt fills one.
    private const int NarrowestScreen = 40;
    private const int ShortestFirstPiece = 16;

    private bool _isBroken;

    public string Sent => sent;

    public bool HasCome { get; private set; }

    /// <param name="endsReply">The line begins like the end of a reply, as in "ERROR: no such command AT+X".</param>
    public bool Takes(string line, bool endsReply)
    {
        bool isWhole = line.Equals(sent, StringComparison.OrdinalIgnoreCase);
        bool isEcho = sent.Length > 0 && (isWhole || (!endsReply && (IsBehindPrompt(line) || IsPiece(line))));
        HasCome |= isEcho;
        return isEcho;
    }

    // The rig may say nothing of a prompt.
    private bool IsBehindPrompt(string line) =>
        !HasCome && line.EndsWith(sent, StringComparison.OrdinalIgnoreCase) && !char.IsLetterOrDigit(line[^(sent.Length + 1)]);

    private bool IsPiece(string line)
    {
        bool mayBreak = !HasCome && sent.Length > NarrowestScreen;
        bool isFirst = mayBreak && line.Contains(sent[..ShortestFirstPiece], StringComparison.Ordinal);
        bool isFurther = _isBroken && sent.Contains(line, StringComparison.Ordinal);
        _isBroken = isFirst || (isFurther && !sent.EndsWith(line, StringComparison.Ordinal));
        return isFirst || isFurther;
    }
}
