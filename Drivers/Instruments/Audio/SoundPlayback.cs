using System.Diagnostics;
using SoundFlow.Abstracts;
using SoundFlow.Abstracts.Devices;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Audio;

/// <summary>Plays one signal on one channel, between two silences.</summary>
internal sealed class SoundPlayback(AudioPlaybackDevice device, float[] signal, AudioSettings settings)
    : SoundComponent(device.Engine, device.Format)
{
    /// <summary>Longer than the card's buffer. The first lets the output wake, and the second pushes the signal out.</summary>
    public static readonly TimeSpan Silence = TimeSpan.FromMilliseconds(300);

    private static readonly TimeSpan PollTime = TimeSpan.FromMilliseconds(10);

    private readonly DropoutWatch _watch = new(settings.SampleRateHz, settings.Jitter);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private int _next = -settings.SamplesIn(Silence);

    public void Run(CancellationToken cancel)
    {
        // Panned fully to one side, the mixer's gain is exactly 1.
        Pan = settings.Channel;
        device.MasterMixer.Pan = settings.Channel;
        device.MasterMixer.AddComponent(this);
        long frames = signal.Length + (2L * settings.SamplesIn(Silence));
        var deadline = new Deadline(TimeSpan.FromSeconds((double)frames / settings.SampleRateHz) + settings.Timeout);
        device.Start();
        try
        {
            while (!_watch.VouchesFor(frames))
            {
                if (deadline.Passed)
                {
                    throw BenchException.Timeout("the output takes no more samples; check that the card is still plugged in");
                }

                Deadline.Sleep(PollTime, cancel);
            }
        }
        finally
        {
            device.Stop();
        }
    }

    protected override void GenerateAudio(Span<float> buffer, int channels)
    {
        _watch.Add(buffer.Length / channels, _clock.Elapsed);
        for (int index = settings.Channel; index < buffer.Length; index += channels)
        {
            buffer[index] = _next >= 0 && _next < signal.Length ? signal[_next] : 0;
            _next = Math.Min(_next + 1, signal.Length);
        }
    }
}
