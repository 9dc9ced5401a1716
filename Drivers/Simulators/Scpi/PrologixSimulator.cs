using System.Text;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Simulators.Scpi;

/// <summary>A Prologix adapter with its GPIB instruments, by their addresses. It starts as another user might leave it.</summary>
internal sealed class PrologixSimulator(IReadOnlyDictionary<string, Service> instruments)
{
    private const byte Escape = 27;

    private readonly Dictionary<string, string> _settings = new()
    {
        ["addr"] = "1",
        ["auto"] = "1",
        ["eoi"] = "0",
        ["eos"] = "3",
        ["eot_enable"] = "1",
        ["mode"] = "1",
        ["read_tmo_ms"] = "1",
        ["savecfg"] = "1",
    };

    public void Serve(IByteChannel host, CancellationToken stop)
    {
        var bus = instruments.ToDictionary(each => each.Key, each => new MessagePipe(each.Value, stop));
        try
        {
            while (true)
            {
                byte[] line = ReadLine(host, out bool isCommand, stop);
                var listener = bus.GetValueOrDefault(_settings["addr"]);
                bool reads = isCommand ? Obey(Encoding.ASCII.GetString(line), host) : Pass(line, listener);
                int patienceMs = int.TryParse(_settings["read_tmo_ms"], out int stated) ? Math.Clamp(stated, 1, 3000) : 1;
                if (reads && listener?.Read(patienceMs, stop) is { } reply)
                {
                    host.Write(_settings["eot_enable"] == "1" ? [.. reply, 0] : reply);
                }
            }
        }
        finally
        {
            bus.Values.ToList().ForEach(pipe => pipe.Dispose());
        }
    }

    // Unless they are escaped, CR and LF end the line, and a plus sign is dropped.
    private static byte[] ReadLine(IByteChannel host, out bool isCommand, CancellationToken stop)
    {
        byte[] one = new byte[1];
        byte Next() => host.Fill(one, TimeSpan.MaxValue, stop) ? one[0] : (byte)'\n';
        List<byte> line = [];
        int leadingPluses = 0;
        for (byte value = Next(); value is not ((byte)'\r' or (byte)'\n'); value = Next())
        {
            if (value == '+')
            {
                leadingPluses += line.Count == 0 ? 1 : 0;
            }
            else
            {
                line.Add(value == Escape ? Next() : value);
            }
        }

        isCommand = leadingPluses >= 2;
        return [.. line];
    }

    /// <summary>Returns whether the instrument is now asked to talk.</summary>
    private bool Pass(byte[] data, MessagePipe? listener)
    {
        if (data.Length == 0)
        {
            return false;
        }

        bool isEnded = _settings["eoi"] == "1" || _settings["eos"] is "0" or "2";
        listener?.Write(isEnded ? [.. data, (byte)'\n'] : data);
        return _settings["auto"] == "1";
    }

    /// <summary>Returns whether the instrument is now asked to talk.</summary>
    private bool Obey(string command, IByteChannel host)
    {
        switch (command.Split(' ', 2))
        {
            case ["read", ..]:
                return true;
            case ["clr"]:
                break;
            case [var name, var value] when _settings.ContainsKey(name):
                _settings[name] = value;
                break;
            default:
                host.Write(Encoding.ASCII.GetBytes($"{_settings.GetValueOrDefault(command, "Unrecognized command")}\r\n"));
                break;
        }

        return false;
    }
}
