using System.Diagnostics;
using TestBench.Drivers.Transports;
using TestBench.Engine.Statistics;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Link;

/// <summary>The firmware's standard input and output, as a line that spoils a share of what crosses it either way.</summary>
internal sealed class BoardLine : IByteChannel
{
    private readonly Process _board;
    private readonly double _lossRate;
    private readonly ByteQueue _received = new();
    private readonly SeededRandom _random = new(1);

    public BoardLine(string program, double lossRate, string word = "")
    {
        _board = OutsideProgram.Start(new ProcessStartInfo(program) { Environment = { ["WORD"] = word } });
        _lossRate = lossRate;
        var output = _board.StandardOutput.BaseStream;
        Background.Run(() =>
        {
            byte[] buffer = new byte[4096];
            while (output.Read(buffer) is > 0 and var count)
            {
                _received.Add(Spoil(buffer[..count]));
            }

            _received.Lose("the firmware has ended");
        });
    }

    public long Bytes { get; private set; }

    public int Faults { get; private set; }

    public int Read(Span<byte> buffer, TimeSpan wait) => _received.Take(buffer, wait);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        _board.StandardInput.BaseStream.Write(Spoil(bytes.ToArray()));
        _board.StandardInput.BaseStream.Flush();
    }

    public void Dispose()
    {
        _board.Kill();
        Assert.That(_board.StandardError.ReadToEnd(), Is.Empty);
        _board.Dispose();
    }

    private byte[] Spoil(byte[] bytes)
    {
        lock (_random)
        {
            Bytes += bytes.Length;
            if (_random.NextDouble() >= _lossRate)
            {
                return bytes;
            }

            int at = _random.Next(bytes.Length);
            return (Faults++ % 3) switch
            {
                0 => [],
                1 => [.. bytes, .. bytes],
                _ => [.. bytes[..at], (byte)~bytes[at], .. bytes[(at + 1)..]],
            };
        }
    }
}
