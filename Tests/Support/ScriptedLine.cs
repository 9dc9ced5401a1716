using System.Collections.Concurrent;
using System.Text;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Transports;

namespace TestBench.Tests.Support;

/// <summary>Equipment on a loopback port that answers each line as a test says.</summary>
internal sealed class ScriptedLine : IDisposable
{
    private readonly SimulatorPort _port;

    /// <param name="answer">Is given each line, and a way to print.</param>
    public ScriptedLine(Action<string, Action<string>> answer, string greeting = "") =>
        _port = SimulatorPort.Loopback((client, stop) =>
        {
            void Print(string text) => client.Write(Encoding.Latin1.GetBytes(text));
            Print(greeting);
            var line = new StringBuilder();
            byte[] letter = new byte[1];
            while (client.Fill(letter, TimeSpan.MaxValue, stop))
            {
                if (letter[0] is not ((byte)'\r' or (byte)'\n'))
                {
                    line.Append((char)letter[0]);
                    continue;
                }

                Heard.Enqueue(line.ToString());
                answer(line.ToString(), Print);
                line.Clear();
            }
        });

    public ConcurrentQueue<string> Heard { get; } = [];

    public string Address => _port.Address;

    public void Dispose() => _port.Dispose();
}
