using TestBench.Engine.Bluetooth;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>Describes what the tester sends to the device's receiver.</summary>
[Binding]
[Scope(Tag = "ble-rfphy")]
internal sealed class TesterSignalSteps(Bench bench)
{
    [Given($"{Number} test packets at {Number} dBm")]
    public void Packets(int count, double levelDbm) =>
        bench.Stimulate(_ => Stimulus.Of(new TesterSignal(count, levelDbm).ToMessage()));

    [Given($"a random even number, from {Number} to {Number}, of test packets at {Number} dBm")]
    public void RandomCount(int least, int most, double levelDbm)
    {
        int leastPairs = (least + 1) / 2;
        int choices = (most / 2) - leastPairs + 1;
        Guard.That(choices > 0, $"no even number lies from {least} to {most}");
        bench.Stimulate(trial =>
        {
            int pairs = leastPairs + trial.Random.Next(choices);
            return Stimulus.Of(new TesterSignal(2 * pairs, levelDbm).ToMessage());
        });
    }

    [Given("every second one has a wrong CRC")]
    public void SpoilCrc() => Change(signal => signal with { SpoilsEverySecondCrc = true });

    [Given("their transmitter takes each of these settings in turn for 50 packets:")]
    public void Dirty(Table table)
    {
        const string Offset = "carrier offset (kHz)", Index = "modulation index", Clock = "clock error (ppm)";
        bench.WarnOfOtherColumns(table, Offset, Index, Clock);
        Dirt[] dirts = [.. table.Rows.Select(row => new Dirt(row.Number(Offset), row.Number(Index), row.Number(Clock)))];
        Change(signal =>
        {
            int needed = dirts.Length * TesterSignal.PacketsPerDirt;
            Guard.That(signal.Packets >= needed, $"these settings take at least {needed} packets");
            return signal with { Dirts = dirts };
        });
    }

    [Given($"its carrier swings by {Number} kHz at 1250 Hz, up and down in turn from the start of each packet")]
    public void Swing(double peakKHz) => Change(signal => signal with { SwingKHz = peakKHz });

    private void Change(Func<TesterSignal, TesterSignal> change) =>
        bench.Impair((stimulus, _) => stimulus with { Signal = change(stimulus.TesterSignal()).ToMessage() });
}
