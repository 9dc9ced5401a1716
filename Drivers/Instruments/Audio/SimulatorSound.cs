using System.Runtime.InteropServices;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Audio;

internal enum SoundRequest : byte
{
    /// <summary>The device hears these samples now.</summary>
    Play,

    /// <summary>Forget what the device has sent. It hears these samples, if any, while it is next told to send.</summary>
    Arm,

    /// <summary>What has the device sent?</summary>
    Fetch,
}

/// <summary>
/// The sound card of <c>testbench simulate</c>, at 48 kHz. A request and its answer each cross a socket as a 32-bit count and so
/// many samples, the request with one byte in front. A signal passes at once, not in real time.
/// </summary>
internal sealed class SimulatorSound(Endpoint endpoint, CancellationToken opening) : ISoundHost
{
    public const int SampleRateHz = 48_000;

    private const int MostSamples = 1 << 26;

    private static readonly TimeSpan PollTime = TimeSpan.FromMilliseconds(5);

    private readonly IByteChannel _channel = endpoint.Open(opening);

    public static void WriteSamples(IByteChannel channel, float[] samples) =>
        channel.Write([.. BitConverter.GetBytes(samples.Length), .. MemoryMarshal.AsBytes(samples.AsSpan())]);

    public static float[] ReadSamples(IByteChannel channel, TimeSpan patience, CancellationToken cancel)
    {
        byte[] count = new byte[sizeof(int)];
        bool hasCount = channel.Fill(count, patience, cancel) && BitConverter.ToUInt32(count) <= MostSamples;
        float[] samples = new float[hasCount ? BitConverter.ToInt32(count) : 0];
        return hasCount && channel.Fill(MemoryMarshal.AsBytes(samples.AsSpan()), patience, cancel)
            ? samples
            : throw BenchException.Timeout("the simulator does not answer as a sound card");
    }

    public void Play(float[] signal, CancellationToken cancel) => Ask(SoundRequest.Play, signal, cancel);

    public float[] Record(Action<CancellationToken> send, CancellationToken cancel) => Converse([], TimeSpan.Zero, send, cancel);

    public float[] Converse(float[] signal, TimeSpan cue, Action<CancellationToken> send, CancellationToken cancel)
    {
        Ask(SoundRequest.Arm, signal, cancel);
        send(cancel);
        for (var deadline = new Deadline(endpoint.Timeout); !deadline.Passed; Deadline.Sleep(PollTime, cancel))
        {
            if (Ask(SoundRequest.Fetch, [], cancel) is [_, ..] recorded)
            {
                return recorded;
            }
        }

        throw BenchException.Timeout("no signal has come from the device");
    }

    public void Dispose() => _channel.Dispose();

    private float[] Ask(SoundRequest request, float[] samples, CancellationToken cancel)
    {
        _channel.Write([(byte)request]);
        WriteSamples(_channel, samples);
        return ReadSamples(_channel, endpoint.Timeout, cancel);
    }
}
