using SoundFlow.Structs;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Audio;

namespace TestBench.Tests.Drivers.Instruments.Audio;

internal sealed class SoundSystemTests
{
    [Test]
    public void Only_an_output_that_can_be_nothing_but_mono_is_refused()
    {
        static DeviceInfo Output(params uint[] channels) => new()
        {
            Name = "Headset",
            SupportedDataFormats = [.. channels.Select(count => new NativeDataFormat { Channels = count })],
        };

        Assert.That(() => SoundSystem.WithTwoChannels(Output(1)), Throws.TypeOf<BenchException>().With.Message.Contains("half"));
        Assert.That(() => SoundSystem.WithTwoChannels(Output(1, 2)), Throws.Nothing);
        Assert.That(() => SoundSystem.WithTwoChannels(Output()), Throws.Nothing);
    }
}
