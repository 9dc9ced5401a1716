using System.Text;
using TestBench.Drivers.Rigs;

namespace TestBench.Drivers.Transports.Visa;

/// <summary>One GPIB instrument behind a Prologix adapter, which the rig's other instruments may share.</summary>
internal sealed class PrologixLine : IMessageLine
{
    public const int UsualPort = 1234;

    private const byte Escape = 27;

    // The adapter gives up a read after 3 s at most, and says nothing of it.
    private const int ReadTimeoutMs = 3000;

    private static readonly TimeSpan TimeOfOneRead = TimeSpan.FromMilliseconds(ReadTimeoutMs + 300);
    private static readonly Dictionary<string, Adapter> Adapters = [];

    private readonly Adapter _adapter;
    private readonly Endpoint _endpoint;
    private readonly string _busAddress;
    private bool _isTalking;

    private PrologixLine(Endpoint endpoint, string busAddress)
    {
        (_endpoint, _busAddress) = (endpoint, busAddress);
        lock (Adapters)
        {
            _adapter = Adapters.GetValueOrDefault(endpoint.Name) ?? new Adapter(EquipmentLock.Take(endpoint.Name));
            Adapters[endpoint.Name] = _adapter;
            _adapter.Users++;
        }
    }

    public bool HasHungUp => _adapter.Channel?.HasHungUp == true;

    /// <param name="busAddress">As <c>++addr</c> takes it: the primary address, and perhaps a secondary one from 96 up.</param>
    public static PrologixLine Open(Endpoint adapter, string busAddress, CancellationToken cancel) =>
        Messages.Started(new PrologixLine(adapter, busAddress), line => Command(line.Addressed(cancel), "++clr"));

    public void Send(byte[] message, CancellationToken cancel)
    {
        List<byte> escaped = new(message.Length);
        foreach (byte value in message.AsSpan(..^1))
        {
            if (value is (byte)'\r' or (byte)'\n' or (byte)'+' or Escape)
            {
                escaped.Add(Escape);
            }

            escaped.Add(value);
        }

        _isTalking = false;
        Messages.Write(Addressed(cancel), [.. escaped, (byte)'\n'], cancel);
    }

    public byte[] Receive(TimeSpan patience, CancellationToken cancel)
    {
        var channel = Addressed(cancel);
        var deadline = new Deadline(patience);
        if (_isTalking)
        {
            return Messages.Read(channel, deadline, cancel);
        }

        while (!deadline.Passed)
        {
            Command(channel, "++read eoi");
            byte[] part = Messages.Read(channel, deadline.Left < TimeOfOneRead ? deadline : new Deadline(TimeOfOneRead), cancel);
            if (part.Length > 0)
            {
                _isTalking = true;
                return part;
            }
        }

        return [];
    }

    // A late reply of ours must not reach another instrument's driver, so the others connect anew.
    public void Dispose()
    {
        lock (Adapters)
        {
            _adapter.Channel?.Dispose();
            _adapter.Channel = null;
            _adapter.BusAddress = null;
            if (--_adapter.Users == 0)
            {
                _adapter.Lock.Dispose();
                Adapters.Remove(_endpoint.Name);
            }
        }
    }

    private static void Command(IByteChannel channel, params string[] commands) =>
        channel.Write(Encoding.ASCII.GetBytes(string.Join('\n', commands) + "\n"));

    private IByteChannel Addressed(CancellationToken cancel)
    {
        if (_adapter.Channel is null)
        {
            _adapter.Channel = _endpoint.Open(cancel);

            // Two line ends, since an escape may be pending. The settings stay out of its EEPROM, which each change would wear.
            Command(_adapter.Channel, "", "", "++savecfg 0", "++mode 1", "++auto 0");
            Command(_adapter.Channel, "++eoi 1", "++eos 2", "++eot_enable 0", $"++read_tmo_ms {ReadTimeoutMs}");
        }

        if (_adapter.BusAddress != _busAddress)
        {
            _adapter.BusAddress = null;
            Command(_adapter.Channel, $"++addr {_busAddress}", "++addr");
            AwaitAddress(_adapter.Channel, cancel);
            _adapter.BusAddress = _busAddress;
        }

        return _adapter.Channel;
    }

    // Whatever comes before the adapter's answer is left over.
    private void AwaitAddress(IByteChannel channel, CancellationToken cancel)
    {
        var deadline = new Deadline(_endpoint.Timeout);
        string heard = "";
        while (!heard.EndsWith('\n') || heard.TrimEnd().Split('\n')[^1].Trim() != _busAddress)
        {
            if (deadline.Passed)
            {
                throw BenchException.Timeout($"no Prologix adapter answers on {_endpoint.Name}; check 'adapter'");
            }

            heard = heard[(heard.LastIndexOf('\n') + 1)..] + Encoding.Latin1.GetString(Messages.Read(channel, deadline, cancel));
        }
    }

    private sealed record Adapter(IDisposable Lock)
    {
        public int Users { get; set; }

        public IByteChannel? Channel { get; set; }

        public string? BusAddress { get; set; }
    }
}
