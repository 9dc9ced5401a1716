using TestBench.Drivers;
using TestBench.Drivers.Instruments.Audio;

namespace TestBench.Tests.Drivers.Instruments.Audio;

internal sealed class DropoutWatchTests
{
    [Test]
    public void Blocks_that_come_late_and_catch_up_are_whole() =>
        Assert.That(Watch(block => block is >= 100 and < 115 ? 1150 : 10 * block).VouchesFor(480 * 200));

    [Test]
    public void A_clock_that_is_200_ppm_slow_loses_nothing() =>
        Assert.That(Watch(block => 10.002 * block).VouchesFor(480 * 5000));

    [Test]
    public void One_lost_block_is_a_dropout() =>
        Assert.That(() => Watch(block => 10 * (block < 100 ? block : block + 1)).VouchesFor(0), Throws.TypeOf<BenchException>());

    [Test]
    public void A_block_that_was_lost_just_now_is_not_vouched_for() =>
        Assert.That(Watch(block => 10 * (block < 5990 ? block : block + 1)).VouchesFor(480 * 5995), Is.False);

    private static DropoutWatch Watch(Func<int, double> arrivalMs)
    {
        var watch = new DropoutWatch(48000, TimeSpan.FromMilliseconds(5));
        for (int block = 0; block < 6000; block++)
        {
            watch.Add(480, TimeSpan.FromMilliseconds(arrivalMs(block)));
        }

        return watch;
    }
}
