using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using TestBench.Drivers.Instruments.Audio;
using TestBench.Drivers.Transports;
using TestBench.Engine;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Simulators.AudioDevices;

/// <summary>
/// A board round the reference DTMF sender and receiver. Its console takes "AT+DIAL=123" and prints "DTMF: 1" for each digit
/// that it hears. It also has the pins of an MT8870: StD is line 0, and Q1 to Q4 are lines 1 to 4.
/// </summary>
internal sealed class DtmfSimulator
{
    private const string Suite = "dtmf";
    private const string Dial = "AT+DIAL=";

    private readonly FunctionCatalog _catalog;
    private readonly Lazy<IModem> _modem;
    private readonly ConcurrentQueue<char> _unseen = [];
    private volatile IByteChannel? _console;
    private bool _isSteering;
    private int _latch;

    public DtmfSimulator(FunctionCatalog catalog, string? fault)
    {
        _catalog = catalog;
        _modem = new(() => catalog.CreateModem(Suite, fault));
        Cable = new SoundCable(Hear);
    }

    public SoundCable Cable { get; }

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        _console = client;
        var line = new StringBuilder();
        byte[] letter = new byte[1];
        while (client.Fill(letter, TimeSpan.MaxValue, stop))
        {
            if (letter[0] != '\r')
            {
                line.Append((char)letter[0]);
                continue;
            }

            client.Write(Obey(line.ToString().Trim()) ? "OK\r\n"u8 : "ERROR\r\n"u8);
            line.Clear();
        }
    }

    /// <summary>The audio passes at once, so the pins follow their reader: each look at StD moves them on by one edge.</summary>
    public void ReadPin(byte[] transfer)
    {
        if (transfer is [0, _])
        {
            char digit = default;
            _isSteering = !_isSteering && _unseen.TryDequeue(out digit);
            _latch = _isSteering ? CodeOf(digit) : _latch;
            transfer[1] = _isSteering ? (byte)1 : (byte)0;
        }
        else if (transfer is [var line, _])
        {
            transfer[1] = line <= 4 ? (byte)((_latch >> (line - 1)) & 1) : (byte)0;
        }
    }

    private static int CodeOf(char digit) => digit switch
    {
        '0' => 10,
        '*' => 11,
        '#' => 12,
        'A' or 'B' or 'C' => 13 + (digit - 'A'),
        'D' => 0,
        _ => digit - '0',
    };

    private bool Obey(string command)
    {
        if (!command.StartsWith(Dial, StringComparison.Ordinal))
        {
            return command == "AT";
        }

        try
        {
            var tones = (RealStream)Run("send", new MessageStream(new JsonObject { ["digits"] = command[Dial.Length..] }));
            Cable.Send(_ => Resampler.Resample(tones.Samples, SimulatorSound.SampleRateHz / tones.SampleRateHz!.Value));
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private void Hear(float[] audio)
    {
        var answer = (MessageStream)Run("receive", new RealStream(audio, SimulatorSound.SampleRateHz));
        string digits = $"{(answer.Json as JsonObject)?["digits"]}";
        _unseen.Clear();
        digits.ToList().ForEach(_unseen.Enqueue);
        try
        {
            _console?.Write(Encoding.ASCII.GetBytes(string.Concat(digits.Select(digit => $"DTMF: {digit}\r\n"))));
        }
        catch (Exception e) when (e is BenchException or ObjectDisposedException)
        {
            // Nobody is at the console.
        }
    }

    private DataStream Run(string function, DataStream input) =>
        _modem.Value.Run(_catalog.Function($"{Suite}/{function}").Call(input));
}
