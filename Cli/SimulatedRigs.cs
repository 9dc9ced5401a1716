using TestBench.Drivers.Simulators;
using TestBench.Engine;

namespace TestBench.Cli;

/// <summary>Rig files for a simulated bench. With other ports and addresses, each serves the real equipment.</summary>
internal sealed class SimulatedRigs(SimulatedBench bench)
{
    private const string Mark =
        "// Written by 'testbench simulate', which replaces this file. To keep changes, remove this line.";

    private const string CardPins = """
        "contactless-card/configure": {
          "via": "board",
          "pins": { "via": "pins", "set": { "PFSEL": "pins.pfsel", "TXSEL": "pins.txsel" }, "settle": "100 ms" }
        }
        """;

    private const string OverTheAir = """
        "c4fm-cqpsk/tx": { "in": "board", "out": "sdr" },
        "c4fm-cqpsk/rx": { "in": "generator", "out": "board" }
        """;

    public string Serial => Rig([Board, Pins], $"\"*\": \"board\",\n{CardPins}");

    public string Spi => Rig(
        [$$""" "board": { "driver": "link", "spi": "{{bench.BoardSpi}}" }""", Pins], $"\"*\": \"board\",\n{CardPins}");

    public string Radio => Rig(
        [
            Board,
            $$"""
             "generator": {
              "driver": "scpi-generator", "address": "{{Visa(bench.GeneratorSocket)}}",
              {{Cable}},
              "level": "-60 dBm", "maxLevel": "{{bench.Air.LossDb - 5}} dBm"
            }
            """,
            $$"""
             "sdr": {
              "driver": "rtl-tcp", "address": "{{bench.RtlTcp}}",
              {{Cable}},
              "gain": "{{bench.Air.LossDb + 3}} dB", "settle": "20 ms"
            }
            """,
            $$"""
             "analyzer": {
              "driver": "scpi-analyzer", "address": "{{Visa(bench.AnalyzerSocket)}}",
              {{Cable}}
            }
            """,
        ],
        OverTheAir);

    public string Soapy => Rig(
        [
            Board,
            $$"""
             "sdr": {
              "driver": "soapy", "args": "driver=testbench,port={{bench.Soapy.Split(':')[1]}}", "sampleRate": "240 kHz",
              {{Cable}},
              "gain": "{{bench.Air.LossDb + 3}} dB", "settle": "20 ms",
              "txGain": "{{bench.Air.LossDb}} dB", "txFullScale": "{{bench.Air.LossDb}} dBm", "drain": "10 s",
              "level": "-60 dBm", "maxLevel": "{{bench.Air.LossDb - 5}} dBm"
            }
            """,
        ],
        OverTheAir.Replace("generator", "sdr", StringComparison.Ordinal));

    /// <summary>A DECT burst is 18.432 MHz wide as sampled, which takes a faster SDR than an RTL-SDR.</summary>
    public string Wideband => Rig(
        [
            Board,
            $$"""
            "generator": { "driver": "scpi-generator", "address": "{{Visa(bench.GeneratorSocket)}}",
              {{Cable}},
              "level": "-50 dBm", "maxLevel": "{{bench.Air.LossDb - 5}} dBm" }
            """,
            $$"""
            "sdr": { "driver": "soapy", "args": "driver=testbench,port={{bench.Soapy.Split(':')[1]}}", "sampleRate": "55.296 MHz",
              {{Cable}},
              "gain": "{{bench.Air.LossDb + 3}} dB", "settle": "2 ms" }
            """,
        ],
        """
        "dect-multimod/map": "board",
        "dect-multimod/tx": { "in": "board", "out": "sdr" },
        "dect-multimod/rx*": { "in": "generator", "out": "board" }
        """);

    public string Stock => Rig(StockRadioFiles.Equipment(bench, Line(bench.StockConsole), Cable, Visa), "");

    public string LeTwoWire =>
        Rig(BluetoothRigFiles.Equipment(bench, "dtm-uart", Line(bench.LeTwoWire), Visa), BluetoothRigFiles.Functions);

    public string LeHci =>
        Rig(BluetoothRigFiles.Equipment(bench, "dtm-hci", Line(bench.LeHci), Visa), BluetoothRigFiles.Functions);

    public string Tnc => Rig(
        [
            $$"""
            "tnc": {
              "driver": "kiss", {{Line(bench.TncSerial)}}, "enter": ["KISS ON", "RESTART"], "settle": "50 ms",
              "modes": { "1200": "hex:C0 06 01 C0", "9600": "hex:C0 06 02 C0" }, "idle": "200 ms"
            }
            """,
            Sound(bench.TncSound),
        ],
        """
        "kiss-tnc/receive": { "in": "sound", "out": "tnc" },
        "kiss-tnc/*": { "in": "tnc", "out": "sound" }
        """);

    public string DtmfConsole => Rig(
        [
            $$"""
            "board": {
              "driver": "dtmf-console", {{Line(bench.DtmfSerial)}},
              "send": "AT+DIAL={digits}", "digit": "DTMF: (.)", "idle": "200 ms"
            }
            """,
            Sound(bench.DtmfSound),
        ],
        """
        "dtmf/send": { "in": "board", "out": "sound" },
        "dtmf/receive": { "in": "sound", "out": "board", "detects": ["profile"] }
        """);

    public string DtmfPins => Rig(
        [
            $$"""
            "decoder": { "driver": "dtmf-pins", "chip": "{{bench.DecoderPins}}", "code": [1, 2, 3, 4], "strobe": 0 }
            """,
            Sound(bench.DecoderSound),
        ],
        """
        "dtmf/receive": { "in": "sound", "out": "decoder", "detects": ["profile"] }
        """);

    public string Pn532 => Rig([$$""" "reader": { "driver": "pn532", {{Line(bench.Pn532Serial)}} }"""], "");

    public string Pn532Spi => Rig([$$""" "reader": { "driver": "pn532", "spi": "{{bench.Pn532Spi}}" }"""], "");

    public string Mfrc522 => Rig([$$""" "reader": { "driver": "mfrc522", "spi": "{{bench.Mfrc522Spi}}" }"""], "");

    public string SecureElement => CardRig($$"""{ "driver": "t1-spi", "spi": "{{bench.SecureElementSpi}}" }""");

    public string ReferenceCard => CardRig($$"""
        { "driver": "phoenix", {{Line(bench.ReferenceCardSerial)}}, "reset": "{{bench.ReferenceCardReset}}", "protocol": "T=1" }
        """);

    public string Pn532Apdu => CardRig($$"""{ "driver": "pn532", {{Line(bench.Pn532ApduSerial)}} }""");

    private string Board => $$""" "board": { "driver": "link", {{Line(bench.BoardSerial)}} }""";

    private string Pins => $$"""
         "pins": {
          "driver": "gpio", "chip": "{{bench.Gpio}}",
          "lines": { "RESET": 0, "PFSEL": 1, "TXSEL": 2 }, "reset": "RESET"
        }
        """;

    // The simulated instruments have no error of their own. These figures are those of a lab with a locked reference.
    private string Cable => $"\"frequency\": \"{bench.Air.CarrierHz / 1e6} MHz\", \"loss\": \"{bench.Air.LossDb} dB\", "
        + "\"levelUncertainty\": \"0.5 dB\", \"referenceUncertainty\": \"0.1 ppm\"";

    public string Phoenix(string protocol) => CardRig($$"""
        { "driver": "phoenix", {{Line(bench.PhoenixSerial)}}, "reset": "{{bench.PhoenixReset}}", "protocol": "{{protocol}}" }
        """);

    public IReadOnlyList<(string Path, string Purpose)> Write(string folder)
    {
        (string Name, string Purpose, string Text)[] rigs =
        [
            ("serial", "Every suite, by Link on a serial line; reset and mode pins on GPIO", Serial),
            ("spi", "The same on SPI", Spi),
            ("radio", "c4fm-cqpsk through a generator and an RTL-SDR; a spectrum analyzer", Radio),
            ("stock", "A stock radio with a console, a supply, a meter, a generator, an analyzer and an SDR", Stock),
            ("soapy", "c4fm-cqpsk through SoapySDR; needs examples/soapy-module", Soapy),
            ("wideband", "dect-multimod through a generator and SoapySDR; needs examples/soapy-module", Wideband),
            ("ble-uart", "ble-rfphy by the two-wire interface; needs examples/soapy-module", LeTwoWire),
            ("ble-hci", "The same by HCI", LeHci),
            ("kiss-tnc", "kiss-tnc on a TNC with a KISS port, and a sound card", Tnc),
            ("dtmf", "dtmf on a board with a console, and a sound card", DtmfConsole),
            ("dtmf-pins", "dtmf on the pins of a decoder, and a sound card", DtmfPins),
            ("pn532", "The card steps on a PN532", Pn532),
            ("pn532-spi", "The same on SPI", Pn532Spi),
            ("mfrc522", "The card steps on an MFRC522", Mfrc522),
            ("card-t0", "APDUs by T=0 through a raw reader; the PIN is 1234, in CARD_PIN", Phoenix("T=0")),
            ("card-t1", "The same by T=1", Phoenix("T=1")),
            ("card-spi", "The same by T=1' on SPI", SecureElement),
            ("card-pn532", "The same by ISO/IEC 14443-4 through a PN532", Pn532Apdu),
            ("smart-card", "smart-card on its reference card, in a raw reader", ReferenceCard),
        ];
        string PathOf(string name) => Path.Combine(folder, $"{name}.json");
        if (rigs.Select(rig => PathOf(rig.Name)).FirstOrDefault(IsUsersOwn) is { } own)
        {
            throw new InputException($"{own} is not the simulator's to replace; move it away, or name another folder with --out");
        }

        Directory.CreateDirectory(folder);
        StockRadioFiles.WritePacket(folder);
        Array.ForEach(rigs, rig => File.WriteAllText(PathOf(rig.Name), rig.Text));
        return [.. rigs.Select(rig => (PathOf(rig.Name), rig.Purpose))];
    }

    private static bool IsUsersOwn(string path) => File.Exists(path) && File.ReadLines(path).FirstOrDefault() != Mark;

    private static string Sound(string address) => $$"""
        "sound": {
          "driver": "audio", "play": "{{address}}", "record": "{{address}}",
          "playFullScale": "1 V", "recordFullScale": "1 V", "levelUncertainty": "0.1 dB", "referenceUncertainty": "1 ppm"
        }
        """;

    private static string Visa(string address) => $"TCPIP::{address.Replace(":", "::", StringComparison.Ordinal)}::SOCKET";

    private static string Rig(string[] equipment, string functions) => $$"""
        {{Mark}}
        {
          "device": { "name": "Simulated bench" },
          "equipment": {
            {{string.Join(",\n", equipment.Select(entry => entry.Trim())).ReplaceLineEndings("\n    ")}}
          },
          "functions": {
            {{functions.ReplaceLineEndings("\n    ")}}
          }
        }

        """;

    private static string CardRig(string reader) => $$"""
        {{Mark}}
        {
          "device": { "name": "Simulated IC card" },
          "secrets": { "pin": { "env": "CARD_PIN", "form": "text" } },
          "equipment": { "reader": {{reader}} },
          "functions": { "smart-card/*": "reader" }
        }

        """;

    private string Line(string place) => bench.UsePtys ? $"\"port\": \"{place}\"" : $"\"address\": \"{place}\"";
}
