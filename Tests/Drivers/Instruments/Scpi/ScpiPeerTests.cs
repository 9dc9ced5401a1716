using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Measurements;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Scpi;

/// <summary>
/// The SCPI simulators against clients that we did not write, so that they and our drivers share no private dialect.
/// </summary>
internal sealed class ScpiPeerTests
{
    [Test]
    public void Lxi_tools_read_the_identity()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);

        var run = OutsideProgram.Run(
            "lxi", "scpi", "--raw", "-a", "127.0.0.1", "-p", bench.GeneratorSocket.Split(':')[1], "-t", "60", "*IDN?");

        Assert.That(run.Succeeded().Output, Does.Contain("vector signal generator (TestBench simulator)"));
    }

    [Test]
    public void PyVISA_plays_a_waveform_and_reads_a_trace_and_the_error_queue()
    {
        const string Script = """
            import cmath, sys, pyvisa
            def connect(address):
                name = "TCPIP::%s::SOCKET" % address.replace(":", "::")
                return pyvisa.ResourceManager("@py").open_resource(name, read_termination="\n", timeout=60000)

            generator, analyzer = connect(sys.argv[1]), connect(sys.argv[2])
            for command in ["*RST", "FREQ 851 MHz", "POWer:ALC OFF", "POWer:ALC:SEARch:REFerence RMS"]:
                generator.write(command)
            tone = [30000 * cmath.exp(2j * cmath.pi * n / 16) for n in range(2400)]
            iq = [round(part) for z in tone for part in (z.real, z.imag)]
            generator.write_binary_values(':MMEMory:DATA "WFM1:T",', iq, datatype="h", is_big_endian=True)
            for command in ['SOURce:RADio:ARB:WAVeform "WFM1:T"', "RAD:ARB:SCL:RATE 48 kHz", "RAD:ARB:TRIG:TYPE SINGle",
                            "RAD:ARB:TRIG BUS", "RAD:ARB:STAT ON", ":POWer -40 dBm", ":OUTPut ON", "*TRG", "NO:SUCH"]:
                generator.write(command)
            print(generator.query("SYST:ERR?"), generator.query("SYST:ERR?"))

            for command in ["FORM REAL,32", "BAND:RES 1 kHz", "INIT"]:
                analyzer.write(command)
            trace = analyzer.query_binary_values("TRAC:DATA? TRACE1", datatype="f", is_big_endian=True)
            print(len(trace), round(max(trace)))
            """;
        using var bench = new SimulatedBench(TestRigs.Wire, dialect: GeneratorDialect.Keysight);

        var run = OutsideProgram.Run("/usr/bin/python3", "-c", Script, bench.GeneratorSocket, bench.AnalyzerSocket).Succeeded();

        // The trace shows −170 dBm/Hz in 1 kHz.
        Assert.That(run.Output, Is.EqualTo("-113,\"Undefined header\" +0,\"No error\"\n1001 -140\n"));
        var tone = Tone.Strongest(bench.Air.Heard(TestRigs.RateHz).Samples.AsSpan(200..2200));
        Assert.That(tone.Frequency * TestRigs.RateHz, Is.EqualTo(2980).Within(0.1));
        Assert.That(tone.Amplitude.Magnitude, Is.EqualTo(1).Within(0.01));
    }
}
