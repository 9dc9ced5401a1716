using System.Runtime.InteropServices;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Stock;
using TestBench.Engine.Dsp;

namespace TestBench.Cli;

/// <summary>What <c>simulate</c> writes for the stock radio: its rig's equipment, and a recording of its packet.</summary>
internal static class StockRadioFiles
{
    private const string PacketMeta = """
        {
          "global": {
            "core:datatype": "cf32_le",
            "core:sample_rate": 40000,
            "core:version": "1.2.5",
            "core:description": "One packet of TestBench's simulated stock radio: FSK at 10 kBd, with a deviation of 5 kHz"
          },
          "captures": [{ "core:sample_start": 0 }],
          "annotations": []
        }

        """;

    /// <param name="console">The key and value that say where the radio's console is.</param>
    /// <param name="cable">The keys of an RF instrument's path.</param>
    public static string[] Equipment(SimulatedBench bench, string console, string cable, Func<string, string> visa) =>
    [
        $$"""
        "radio": {
          "driver": "console", {{console}}, "lineEnd": "\r", "replyEnd": ["OK", "ERROR"], "idle": "30 ms",
          "identify": "ATI", "safe": ["AT+TX=0"], "poweredBy": "supply"
        }
        """,
        $$"""
        "supply": {
          "driver": "scpi-supply", "address": "{{visa(bench.SupplySocket)}}",
          "voltage": "3.3 V", "maxVoltage": "4.2 V", "currentLimit": "500 mA", "settle": "10 ms"
        }
        """,
        $$""" "meter": { "driver": "scpi", "address": "{{visa(bench.MeterSocket)}}" }""",
        $$"""
        "generator": {
          "driver": "scpi-generator", "address": "{{visa(bench.GeneratorSocket)}}", "maxLevel": "{{bench.Air.LossDb - 5}} dBm",
          {{cable}}
        }
        """,
        $$"""
        "analyzer": {
          "driver": "scpi-analyzer", "address": "{{visa(bench.StockAnalyzerSocket)}}", "referenceLevel": "20 dBm",
          {{cable}}
        }
        """,
        $$"""
        "sdr": {
          "driver": "rtl-tcp", "address": "{{bench.RtlTcp}}", "sampleRate": "240 kHz", "settle": "20 ms",
          "gain": "{{bench.Air.LossDb - 18}} dB", "fullScale": "{{18 - bench.Air.LossDb}} dBm",
          {{cable}}
        }
        """,
    ];

    /// <summary>A recording of that name may be the user's own, and stays.</summary>
    public static void WritePacket(string folder)
    {
        string stem = Path.Combine(folder, "packet.sigmf");
        if (!File.Exists($"{stem}-meta") && !File.Exists($"{stem}-data"))
        {
            File.WriteAllText($"{stem}-meta", PacketMeta);
            File.WriteAllBytes($"{stem}-data", MemoryMarshal.AsBytes(Samples.Interleaved(PacketReceiver.Packet())));
        }
    }
}
