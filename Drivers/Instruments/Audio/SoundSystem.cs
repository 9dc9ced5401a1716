using System.Runtime.InteropServices;
using System.Text;
using SoundFlow.Abstracts.Devices;
using SoundFlow.Backends.MiniAudio;
using SoundFlow.Backends.MiniAudio.Devices;
using SoundFlow.Backends.MiniAudio.Enums;
using SoundFlow.Enums;
using SoundFlow.Structs;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Audio;

/// <summary>The computer's sound devices, through SoundFlow, which is not loaded until a rig opens a card.</summary>
internal sealed class SoundSystem : ISoundHost
{
    public const int Channels = 2;

    // The numbers of miniaudio, to which SoundFlow hands them on unchanged. Its own names for them are off by one.
    private const MiniAudioBackend Wasapi = 0, CoreAudio = (MiniAudioBackend)3, Alsa = (MiniAudioBackend)8;

    // ma_device_id, which for ALSA is the device's name.
    private const int DeviceIdBytes = 256;

    // Blocks of 10 ms, in a buffer that bridges 200 ms.
    private const int BlocksPerSecond = 100, BlocksInBuffer = 20;

    private readonly MiniAudioEngine _engine;
    private readonly AudioSettings _settings;

    private SoundSystem(AudioSettings settings)
    {
        _settings = settings;

        // Left to choose, the library would fall back to a device that plays to nowhere.
        _engine = new MiniAudioEngine([OperatingSystem.IsWindows() ? Wasapi : OperatingSystem.IsMacOS() ? CoreAudio : Alsa]);
    }

    private AudioFormat Format => new() { Format = SampleFormat.F32, Channels = Channels, SampleRate = _settings.SampleRateHz };

    /// <summary>Throws unless the rig's output and input can be opened.</summary>
    public static SoundSystem Open(AudioSettings settings)
    {
        SoundSystem? system = null;
        try
        {
            system = new SoundSystem(settings);
            (settings.Play is null ? null : system.OpenOutput())?.Dispose();
            (settings.Record is null ? null : system.OpenInput())?.Dispose();
            return system;
        }
        catch (Exception e) when (e is DllNotFoundException or TypeInitializationException or InvalidOperationException)
        {
            throw new BenchException("this computer has no sound library that works; on Debian, install libasound2", e);
        }
        catch
        {
            system?.Dispose();
            throw;
        }
    }

    /// <summary>Returns when the signal has left the card.</summary>
    public void Play(float[] signal, CancellationToken cancel)
    {
        using var device = OpenOutput();
        using var playback = new SoundPlayback(device, signal, _settings);
        playback.Run(cancel);
    }

    public IAudioInput StartRecording() => new SoundRecording(OpenInput(), _settings);

    public float[] Record(Action<CancellationToken> send, CancellationToken cancel)
    {
        using var recording = StartRecording();
        return new AudioCapture(recording, _settings).Run(send, cancel);
    }

    public float[] Converse(float[] signal, TimeSpan cue, Action<CancellationToken> send, CancellationToken cancel)
    {
        void PlayAll(CancellationToken stop) => Play(signal, stop);
        bool SendAtCue(Task playing, CancellationToken stop)
        {
            Deadline.Sleep(SoundPlayback.Silence + cue, stop);
            send(stop);
            return true;
        }

        using var recording = StartRecording();
        var capture = new AudioCapture(recording, _settings) { KeepsLeadingSilence = true };
        float[] recorded = capture.Run(stop => Background.Beside(PlayAll, SendAtCue, stop), cancel);
        return recorded[Math.Min(recorded.Length, _settings.SamplesIn(SoundPlayback.Silence))..];
    }

    public void Dispose() => _engine.Dispose();

    /// <summary>For a mono output the library takes the mean of the signal and the silent side, which is 6 dB too low.</summary>
    internal static DeviceInfo WithTwoChannels(DeviceInfo output) =>
        output.SupportedDataFormats is [_, ..] formats && Array.TrueForAll(formats, format => format.Channels == 1)
            ? throw new BenchException($"'{output.Name}' has one channel, and would play at half the level; use a stereo output")
            : output;

    private AudioPlaybackDevice OpenOutput() => OpenDevice(
        "play", _settings.Play!.Device, _engine.PlaybackDevices,
        info => _engine.InitializePlaybackDevice(WithTwoChannels(info), Format, Config()));

    private AudioCaptureDevice OpenInput() => OpenDevice(
        "record", _settings.Record!.Device, _engine.CaptureDevices,
        info => _engine.InitializeCaptureDevice(info, Format, Config()));

    private MiniAudioDeviceConfig Config() => new()
    {
        PeriodSizeInFrames = (uint)(_settings.SampleRateHz / BlocksPerSecond),
        Periods = BlocksInBuffer,
        NoFixedSizedCallback = true,
        Alsa = new AlsaSettings { NoMMap = true },
        Wasapi = new WasapiSettings { NoAutoStreamRouting = true },
    };

    private unsafe T OpenDevice<T>(string key, string name, DeviceInfo[] listed, Func<DeviceInfo, T> open)
    {
        string found = string.Join(", ", listed.Select(info => $"'{info.Name}'").DefaultIfEmpty("none"));
        BenchException Missing(Exception? cause) =>
            new($"cannot open '{name}'; close what holds it, or correct '{key}' (found: {found})", cause);

        byte[] alsaName = new byte[DeviceIdBytes];
        bool mayBeAlsa = OperatingSystem.IsLinux() && Encoding.UTF8.TryGetBytes(name, alsaName.AsSpan(..^1), out _);
        try
        {
            fixed (byte* id = &MemoryMarshal.GetArrayDataReference(alsaName))
            {
                return Array.FindAll(listed, info => info.Name == name) switch
                {
                    [var only] => open(WithOwnRate(only)),
                    [] when mayBeAlsa => open(new DeviceInfo { Id = (nint)id, Name = name }),
                    _ => throw Missing(null),
                };
            }
        }
        catch (InvalidOperationException e)
        {
            throw Missing(e);
        }
    }

    // For any other rate the library would interpolate linearly, which distorts.
    private DeviceInfo WithOwnRate(DeviceInfo device)
    {
        long[] rates = [.. device.SupportedDataFormats.Select(format => (long)format.SampleRate).Distinct()];
        return rates.Length == 0 || rates.Contains(0) || rates.Contains(_settings.SampleRateHz)
            ? device
            : throw new BenchException($"'{device.Name}' works at {string.Join(", ", rates)} Hz; set 'sampleRate' to match");
    }
}
