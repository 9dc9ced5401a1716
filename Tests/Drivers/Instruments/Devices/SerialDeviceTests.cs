using System.Text;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Transports;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Devices;

internal sealed class SerialDeviceTests
{
    [TestCase("text", "0", "3\r\n5\r\n", Verdict.Pass)]
    [TestCase("binary", "\0", "\u0003\0\0\0\u0005\0\0\0", Verdict.Pass)]
    [TestCase("text", "0", "3\r\n", Verdict.Fail)]
    [TestCase("text", "0", "ERROR\r\n", Verdict.Fail)]
    [TestCase("text", "0", "", Verdict.Error)]
    public void The_answer_is_what_comes_before_the_line_falls_quiet(
        string format, string firstBit, string answer, Verdict verdict)
    {
        byte[] request = new byte[4];
        using var board = SimulatorPort.Pty((line, stop) =>
        {
            line.Fill(request, TimeSpan.MaxValue, stop);
            line.Write(Encoding.ASCII.GetBytes(answer));
            Deadline.Sleep(TimeSpan.MaxValue, stop);
        });
        string timeout = answer.Length == 0 ? "100 ms" : "60 s";

        var record = Scenarios.RunSteps(
            "Given the data bits 0110\nWhen the device runs psk-tcm/encode\nThen the output is the symbols 3, 5",
            TestRigs.OneDevice(
                $$"""{ "driver": "serial", "port": "{{board.Address}}", "format": "{{format}}", "timeout": "{{timeout}}" }"""));

        Assert.That(record.Verdict, Is.EqualTo(verdict), record.Message);
        if (verdict == Verdict.Pass)
        {
            Assert.That(request.Select(value => value - firstBit[0]), Is.EqualTo([0, 1, 1, 0]));
        }
    }
}
