using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <summary>
/// The lock that the user's settings gave. A rival wins by a clearly better score, or by explaining clearly more of the same
/// signal nearly as well.
/// </summary>
/// <param name="held">When it holds, within the excerpt on which the rivals are tried.</param>
/// <param name="lowerRateHz">See <see cref="Rival.LowerRateHz"/>.</param>
internal sealed class LockHolder(AnalyserSettings settings, ChannelAnalysis channel, Interval held, double? lowerRateHz)
{
    public const double ScoreMargin = 0.1;
    public const double LeastScoreToWin = 0.4;
    private const double LengthFactor = 1.5;
    private const double LeastDisputedShare = 0.25;

    public bool LosesTo(Rival rival)
    {
        if (!IsSameSignal(rival.Channel) || rival.IsPattern || !(rival.Score > LeastScoreToWin))
        {
            return false;
        }

        double score = channel.Example!.Score;
        double seconds = rival.Channel.ExampleTime.Seconds;
        bool isBetter = rival.Score > score + MarginAgainst(rival.Settings) && seconds > held.Seconds / 2;
        bool isLonger = rival.Score > score - (2 * ScoreMargin) && seconds > LengthFactor * held.Seconds;
        return isBetter || isLonger;
    }

    private bool IsSameSignal(ChannelAnalysis other)
    {
        var time = other.ExampleTime;
        bool isAtSameTime = time.SecondsSharedWith(held) > Math.Min(held.Seconds, time.Seconds) / 2;

        // Without a filter, a lock may rest on anything in the band, however far from the carrier that it found.
        bool isNear = Math.Abs(other.CarrierHz - channel.CarrierHz) < other.Tuner.Channel.HalfWidthHz * 2;
        return isAtSameTime && (isNear || channel.Example!.Filter.Name == ReceiveFilter.None);
    }

    private double MarginAgainst(AnalyserSettings other)
    {
        // Where much of the signal has failed the proof at this rate, another rate need only fit about as well.
        bool isDisputed = channel.UnprovedSymbols > LeastDisputedShare * channel.Symbols;
        if (isDisputed && other.Format == settings.Format)
        {
            return -ScoreMargin;
        }

        bool isSimpler = lowerRateHz is not null && LengthFactor * other.SymbolRateHz < settings.SymbolRateHz;
        return isSimpler ? 0 : ScoreMargin;
    }
}
