using System.Diagnostics;
using System.Runtime.InteropServices;
using SoundFlow.Abstracts.Devices;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Audio;

/// <summary>Takes one channel from the sound library's thread, for as long as it is not disposed of.</summary>
internal sealed class SoundRecording : IAudioInput
{
    private const string Stopped = "the input gives no more samples; check that the card is still plugged in";

    private readonly AudioCaptureDevice _device;
    private readonly AudioSettings _settings;
    private readonly DropoutWatch _watch;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly ByteQueue _samples = new();
    private long _framesRead;

    public SoundRecording(AudioCaptureDevice device, AudioSettings settings)
    {
        _device = device;
        _settings = settings;
        _watch = new DropoutWatch(settings.SampleRateHz, settings.Jitter);
        device.OnAudioProcessed += (frames, _) => Add(frames);
        device.Start();
    }

    public void Read(Span<float> block, CancellationToken cancel)
    {
        var deadline = new Deadline(_settings.Timeout);
        for (var bytes = MemoryMarshal.AsBytes(block); !bytes.IsEmpty;)
        {
            cancel.ThrowIfCancellationRequested();
            int count = _samples.Take(bytes, deadline.NextWait);
            bytes = count > 0 || !deadline.Passed ? bytes[count..] : throw BenchException.Timeout(Stopped);
        }

        _framesRead += block.Length;
    }

    public void CheckNothingLost(CancellationToken cancel)
    {
        for (var deadline = new Deadline(_settings.Timeout); !_watch.VouchesFor(_framesRead);)
        {
            Deadline.Sleep(deadline.Passed ? throw BenchException.Timeout(Stopped) : TimeSpan.FromMilliseconds(10), cancel);
        }
    }

    public void Dispose() => _device.Dispose();

    private void Add(Span<float> frames)
    {
        float[] channel = new float[frames.Length / SoundSystem.Channels];
        for (int frame = 0; frame < channel.Length; frame++)
        {
            channel[frame] = frames[(frame * SoundSystem.Channels) + _settings.Channel];
        }

        _watch.Add(channel.Length, _clock.Elapsed);
        _samples.Add(MemoryMarshal.AsBytes(channel.AsSpan()));
    }
}
