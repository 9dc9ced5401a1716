using TestBench.Drivers.Instruments.Audio;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Simulators.AudioDevices;

/// <summary>A sound card and its two cables to one simulated device. See <see cref="SimulatorSound"/> for the protocol.</summary>
/// <param name="hear">The device's audio input.</param>
internal sealed class SoundCable(Action<float[]> hear)
{
    private readonly Lock _gate = new();
    private float[] _background = [];
    private float[] _sent = [];

    /// <summary>Has the device send. It is shown what it hears meanwhile, which is mostly nothing.</summary>
    public void Send(Func<float[], float[]> signal)
    {
        lock (_gate)
        {
            _sent = [.. _sent, .. signal(_background)];
            _background = [];
        }
    }

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        byte[] request = new byte[1];
        while (client.Fill(request, TimeSpan.MaxValue, stop))
        {
            float[] samples = SimulatorSound.ReadSamples(client, TimeSpan.MaxValue, stop);
            SimulatorSound.WriteSamples(client, Answer((SoundRequest)request[0], samples));
        }
    }

    private float[] Answer(SoundRequest request, float[] samples)
    {
        if (request == SoundRequest.Play)
        {
            hear(samples);
            return [];
        }

        lock (_gate)
        {
            float[] sent = request == SoundRequest.Fetch ? _sent : [];
            _background = request == SoundRequest.Arm ? samples : _background;
            _sent = [];
            return sent;
        }
    }
}
