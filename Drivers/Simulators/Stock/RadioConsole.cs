using System.Text;
using TestBench.Drivers.Instruments;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Simulators.Stock;

/// <summary>The stock radio's serial line, like a modem's: an echo, and each line of a reply between CR LF.</summary>
internal sealed class RadioConsole(StockRadio radio)
{
    private const int LongestCommand = 256;

    // A terminal shows this as its title. By it the bench knows the simulator, whatever the rig says.
    private const string Title = $"\u001b]0;{Instrument.SimulatorMark}\a";

    /// <summary>Is shown each command, and may stall or throw. If it returns false, the command is lost.</summary>
    public Func<string, bool> Quirk { get; set; } = _ => true;

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        void Print(string text)
        {
            try
            {
                client.Write(Encoding.ASCII.GetBytes(text));
            }
            catch (BenchException)
            {
                // The client has left, which the next read finds.
            }
        }

        void PrintLine(string line) => Print($"\r\n{line}\r\n");
        radio.Says += PrintLine;
        try
        {
            while (true)
            {
                string command = ReadCommand(client, stop);
                if (command.Length > 0 && Quirk(command) && radio.IsAlive)
                {
                    Print(Title + (radio.Echoes ? $"{command}\r" : ""));
                    Array.ForEach(radio.Execute(command), PrintLine);
                }
            }
        }
        finally
        {
            radio.Says -= PrintLine;
        }
    }

    private static string ReadCommand(IByteChannel client, CancellationToken stop)
    {
        var command = new StringBuilder();
        byte[] letter = new byte[1];
        while (client.Fill(letter, TimeSpan.MaxValue, stop) && letter[0] != '\r' && command.Length < LongestCommand)
        {
            command.Append((char)letter[0]);
        }

        return command.ToString().Trim();
    }
}
