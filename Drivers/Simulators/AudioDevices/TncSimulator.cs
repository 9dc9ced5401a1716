using System.Text;
using TestBench.Drivers.Instruments.Audio;
using TestBench.Drivers.Transports;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Simulators.AudioDevices;

/// <summary>
/// A TNC round the reference modem. It starts at a command prompt, and enters KISS on "KISS ON" and "RESTART". Its own command 6
/// selects 1200 bit/s with the value 1, and 9600 with 2. It keeps its parameters from frame to frame.
/// </summary>
internal sealed class TncSimulator
{
    private const string Suite = "kiss-tnc";
    private const byte Fend = 0xC0, Fesc = 0xDB, Tfend = 0xDC, Tfesc = 0xDD;
    private const byte LastParameter = 5, SetHardware = 6, Return = 0xFF;

    // It stands for the time in which a real TNC keys its radio, while more frames may come.
    private static readonly TimeSpan Keying = TimeSpan.FromMilliseconds(40);

    private readonly FunctionCatalog _catalog;
    private readonly Lazy<IModem> _modem;
    private readonly Dictionary<byte, byte[]> _parameters = [];
    private volatile IByteChannel? _host;
    private volatile bool _isInKiss;
    private volatile int _baud = 1200;
    private bool _entersKissOnRestart;

    public TncSimulator(FunctionCatalog catalog, string? fault)
    {
        _catalog = catalog;
        _modem = new(() => catalog.CreateModem(Suite, fault));
        Cable = new SoundCable(Hear);
    }

    public SoundCable Cable { get; }

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        _host = client;
        List<byte> piece = [];
        List<byte> queue = [];
        byte[] block = new byte[4096];
        while (true)
        {
            int count = client.Read(block, new Deadline(Keying), stop);
            foreach (byte value in block.AsSpan(0, count))
            {
                if (value != (_isInKiss ? Fend : '\r'))
                {
                    piece.Add(value);
                    continue;
                }

                queue.AddRange(_isInKiss ? TakeFrame([.. piece]) : TakeLine(Encoding.ASCII.GetString([.. piece]), client));
                piece.Clear();
            }

            if (count == 0 && queue.Count > 0 && piece.Count == 0)
            {
                Send([Fend, .. _parameters.Values.SelectMany(frame => frame.Append(Fend)), .. queue]);
                queue.Clear();
            }
        }
    }

    private byte[] TakeLine(string line, IByteChannel client)
    {
        _entersKissOnRestart |= line == "KISS ON";
        _isInKiss = _entersKissOnRestart && line == "RESTART";
        client.Write(_isInKiss ? [] : "\r\ncmd:"u8);
        return [];
    }

    // Returns what is left for the modem to look at.
    private byte[] TakeFrame(byte[] frame)
    {
        switch (frame)
        {
            case [> 0 and <= LastParameter, _, ..]:
                _parameters[frame[0]] = frame;
                return [];
            case [SetHardware, var mode]:
                _baud = mode == 2 ? 9600 : 1200;
                return [];
            case [Return]:
                _isInKiss = false;
                return [];
            default:
                // A bench that is started again finds the TNC in KISS, and its text is then a frame of no known type.
                return frame is [] ? [] : [.. frame, Fend];
        }
    }

    private void Send(byte[] kiss) => Cable.Send(heard =>
    {
        var answer = heard.Length == 0
            ? Run("transmit", new ByteStream(kiss))
            : Run("access", new RealStream(heard, SimulatorSound.SampleRateHz), new Setting("kiss", Convert.ToHexString(kiss)));
        return ((RealStream)answer).Samples;
    });

    private void Hear(float[] audio)
    {
        var frames = (MessageStream)Run("receive", new RealStream(audio, SimulatorSound.SampleRateHz));
        foreach (var frame in _isInKiss ? frames.Json?.AsArray() ?? [] : [])
        {
            var escaped = Convert.FromHexString($"{frame}").SelectMany<byte, byte>(value =>
                value == Fend ? [Fesc, Tfend] : value == Fesc ? [Fesc, Tfesc] : [value]);
            Tell([Fend, 0, .. escaped, Fend]);
        }
    }

    private void Tell(byte[] bytes)
    {
        try
        {
            _host?.Write(bytes);
        }
        catch (Exception e) when (e is BenchException or ObjectDisposedException)
        {
            // The host has left.
        }
    }

    private DataStream Run(string function, DataStream input, params Setting[] settings) =>
        _modem.Value.Run(_catalog.Function($"{Suite}/{function}").Call(input, [new Setting("baud", _baud), .. settings]));
}
