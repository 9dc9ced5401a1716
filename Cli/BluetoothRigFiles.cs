using TestBench.Drivers.Simulators;

namespace TestBench.Cli;

/// <summary>What <c>simulate</c> writes into the rigs of the Bluetooth LE device.</summary>
internal static class BluetoothRigFiles
{
    public const string Functions = """
        "ble-rfphy/capabilities": "device",
        "ble-rfphy/transmit": { "in": "device", "out": "sdr" },
        "ble-rfphy/emissions": { "in": "device", "out": "analyzer" },
        "ble-rfphy/receive": { "in": "generator", "out": "device" }
        """;

    private const double FullScaleAtDeviceDbm = 15;

    /// <param name="line">The key and value that say where the device's test interface is.</param>
    public static string[] Equipment(SimulatedBench bench, string driver, string line, Func<string, string> visa)
    {
        double lossDb = bench.Air.LossDb;
        string cable = $"\"frequency\": \"2440 MHz\", \"loss\": \"{lossDb} dB\", "
            + "\"levelUncertainty\": \"0.5 dB\", \"referenceUncertainty\": \"0.1 ppm\"";
        return
        [
            $$""" "device": { "driver": "{{driver}}", {{line}}, "image1M": "-4 MHz", "image2M": "-8 MHz" }""",
            $$"""
            "sdr": {
              "driver": "soapy", "args": "driver=testbench,port={{bench.LeSoapy.Split(':')[1]}}", "sampleRate": "20 MHz",
              "gain": "{{lossDb - FullScaleAtDeviceDbm}} dB", "fullScale": "{{FullScaleAtDeviceDbm - lossDb}} dBm",
              "settle": "2 ms", {{cable}}
            }
            """,
            $$"""
            "analyzer": {
              "driver": "scpi-analyzer", "address": "{{visa(bench.LeAnalyzerSocket)}}", "referenceLevel": "20 dBm",
              {{cable}}
            }
            """,
            $$"""
            "generator": {
              "driver": "scpi-generator", "address": "{{visa(bench.LeGeneratorSocket)}}", "maxLevel": "{{lossDb - 5}} dBm",
              "timeout": "60 s", {{cable}}
            }
            """,
            $$"""
            "interferer": {
              "driver": "scpi-generator", "address": "{{visa(bench.LeInterfererSocket)}}", "maxLevel": "{{lossDb - 5}} dBm",
              "interferer": true, {{cable}}
            }
            """,
        ];
    }
}
