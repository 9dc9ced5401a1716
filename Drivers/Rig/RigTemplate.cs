using TestBench.Engine;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Rigs;

/// <summary>Commented rigs to start from.</summary>
internal static class RigTemplate
{
    private const string Decoder = """
        // "only" declares the part of the document that your device implements.
        "psk-tcm/decode": { "via": "device", "only": { "M": [8], "code": ["conv"] } }
        """;

    private static readonly OrderedDictionary<string, (string Equipment, string Functions)> Starters = new()
    {
        ["simulated"] = ("""
            // The reference modems. A run on them certifies no hardware.
            "device": { "driver": "simulated" }
            """, "\"*\": \"device\""),
        ["process"] = ("""
            // An argument list, with no shell. It takes {in}, {out}, {function}, {params} and each parameter by name.
            // Without {in} and {out}, the streams use stdin and stdout.
            "device": { "driver": "process", "command": ["./decoder", "{in}", "{out}", "--order", "{M}"], "timeout": "60 s" }
            """, Decoder),
        ["link"] = ("""
            // A board that runs the Link firmware. Use "address": "host:port" for TCP, or "spi": "/dev/spidev0.0".
            "device": { "driver": "link", "port": "/dev/ttyUSB0", "baud": 921600 }
            """, Decoder),
        ["serial"] = ("""
            // Raw bytes in and out. The answer ends when the line has been quiet for "idle".
            "device": { "driver": "serial", "port": "/dev/ttyUSB0", "baud": 115200, "idle": "200 ms" }
            """, Decoder),
        ["recording"] = ("""
            // Output captured earlier. The name takes {function} and each parameter.
            "device": { "driver": "recording", "file": "captures/map-{M}.cf32" }
            """, "\"psk-tcm/map\": \"device\""),
    };

    public static IEnumerable<string> Drivers => Starters.Keys;

    /// <summary>Writes the rig for a device that answers functions through one of <see cref="Drivers"/>.</summary>
    public static void Write(string path, string driver)
    {
        if (!Starters.TryGetValue(driver, out var starter))
        {
            throw new InputException(Spelling.Unknown("driver", driver, Drivers));
        }

        WriteText(path, Compose(starter.Equipment, starter.Functions));
    }

    /// <summary>Writes a rig, and the schema beside it unless one is there. No file is ever overwritten.</summary>
    public static void WriteText(string path, string rig)
    {
        if (Path.Exists(path))
        {
            throw new InputException($"{path} already exists; move it away, or name another file");
        }

        try
        {
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
            WriteNew(path, rig);
            if (!Path.Exists(Path.Combine(folder, RigSchema.FileName)))
            {
                WriteNew(Path.Combine(folder, RigSchema.FileName), RigSchema.Text());
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be written: {e.Message}", e);
        }
    }

    private static string Compose(string equipment, string functions) => $$"""
        {
          "$schema": "./{{RigSchema.FileName}}",

          // Both sections go into every report. Add any fields you need.
          "lab": { "name": "", "operator": "" },
          "device": { "name": "", "serial": "", "firmware": "" },

          // Paths are relative to this file.
          "equipment": {
            {{equipment.ReplaceLineEndings("\n    ")}}
          },

          // 'testbench list' names the functions; * matches several. Scenarios that need an unbound one are not tested.
          "functions": {
            {{functions.ReplaceLineEndings("\n    ")}}
          }
        }

        """;

    private static void WriteNew(string path, string text)
    {
        using var writer = new StreamWriter(new FileStream(path, FileMode.CreateNew));
        writer.Write(text);
    }
}
