using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DcOffset;

/// <summary>Mistakes that an implementer of WO 91/05427 could make.</summary>
internal static class DcOffsetFaults
{
    public static SeededFault[] All { get; } =
    [
        new("sync-lsb-first", "Sends the sync word backwards: EB90, which is balanced too", ["DCO-01"],
            () => new DcOffsetModem().Misreading(DcOffsetSystem.SyncWord, word => string.Concat(word.Reverse()))),
        new("window-late", "Averages from one sample after the start of the sync word", ["DCO-02", "DCO-05"],
            () => new DcOffsetModem().Misreading(DcOffsetSystem.FirstSyncSample, first => first + 1)),
        new("smoother-from-zero", "Starts the smoother from zero, not from the first average", ["DCO-02"],
            () => new DcOffsetModem { Compensator = new StartsFromZero() }),
        new("alpha-exchanged", "Weighs the new average by 1 − α and the old estimate by α", ["DCO-03", "DCO-06", "DCO-09"],
            () => new DcOffsetModem().Misreading(DcOffsetSystem.Alpha, alpha => 1 - alpha)),
        new("one-sample-a-symbol", "Averages one sample of each sync symbol, which doubles the rms error", ["DCO-06"],
            () => new DcOffsetModem { Compensator = new OneSamplePerSymbol() }),
        new("applied-late", "Applies each estimate one word late", ["DCO-04"],
            () => new DcOffsetModem { Compensator = new AppliedLate() }),
        new("applied-to-own-word", "Applies each estimate from the start of the word that gave it", ["DCO-04"],
            () => new DcOffsetModem { Compensator = new AppliedToOwnWord() }),
        new("whole-slot", "Averages the whole control slot", ["DCO-05", "DCO-11", "DCO-12"],
            () => new DcOffsetModem { Compensator = new WholeSlot() }),
        new("mean-not-scaled", "Takes off the word's known mean without the signal's gain", ["DCO-10"],
            () => new DcOffsetModem().Forcing(DcOffsetSystem.Gain, 1)),
        new("never-applied", "Estimates the offset but subtracts nothing, as the prior art", ["DCO-07", "DCO-08", "DCO-13"],
            () => new DcOffsetModem { Compensator = new NeverApplied() }),
    ];

    private sealed class StartsFromZero : OffsetCompensator
    {
        protected override float[] Smooth(float[] means, double alpha) => OnePoleFilter.Smooth(means, alpha);
    }

    private sealed class OneSamplePerSymbol : OffsetCompensator
    {
        protected override double Average(float[] samples, SyncSchedule sync, int word) =>
            Enumerable.Range(0, sync.Word.Length).Average(k => samples[sync.Start(word) + (k * sync.SamplesPerSymbol)]);
    }

    private sealed class WholeSlot : OffsetCompensator
    {
        protected override double Average(float[] samples, SyncSchedule sync, int word) =>
            samples[Math.Max(0, sync.End(word) - (HalfFrame.SlotSymbols * sync.SamplesPerSymbol))..sync.End(word)].Average();
    }

    private sealed class AppliedLate : OffsetCompensator
    {
        protected override int FirstSampleServed(SyncSchedule sync, int word) => sync.End(word + 1);
    }

    private sealed class AppliedToOwnWord : OffsetCompensator
    {
        protected override int FirstSampleServed(SyncSchedule sync, int word) => sync.Start(word);
    }

    private sealed class NeverApplied : OffsetCompensator
    {
        protected override int FirstSampleServed(SyncSchedule sync, int word) => int.MaxValue;
    }
}
