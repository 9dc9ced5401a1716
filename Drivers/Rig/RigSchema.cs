using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TestBench.Drivers.Rigs;

/// <summary>The JSON schema of a rig file, for editors. It is made from the tables that the loader checks against.</summary>
internal static class RigSchema
{
    public const string FileName = "benchrig.schema.json";

    private const string Outline = """
        {
          "$schema": "http://json-schema.org/draft-07/schema#",
          "title": "TestBench rig",
          "allowComments": true,
          "allowTrailingCommas": true,
          "type": "object",
          "additionalProperties": false,
          "properties": {
            "$schema": { "type": "string" },
            "lab": { "description": "Who tests, for the reports: name, operator, address.", "$ref": "#/definitions/table" },
            "device": {
              "description": "What is tested, for the reports: name, serial, firmware.", "$ref": "#/definitions/table"
            },
            "unit": {
              "description": "For one rig that tests many units.",
              "type": "object",
              "additionalProperties": false,
              "properties": {
                "serialPattern": { "description": "A regular expression that a whole serial number matches.", "type": "string" },
                "serial": { "description": "Where the device tells its serial number.", "$ref": "#/definitions/readout" },
                "firmware": { "description": "Where the device tells its firmware version.", "$ref": "#/definitions/readout" }
              }
            },
            "customer": {
              "description": "For whom, for the certificate: name, address, contact.", "$ref": "#/definitions/table"
            },
            "certificate": {},
            "secrets": { "description": "PINs and keys that APDUs use by name.", "type": "object" },
            "suites": {
              "description": "Your own suite.json files, which declare device functions.",
              "type": "array", "items": { "type": "string" }
            },
            "assemblies": {
              "description": "Your own .NET assemblies, with steps or drivers.",
              "type": "array", "items": { "type": "string" }
            },
            "equipment": {
              "description": "The equipment, under names of your choice.",
              "type": "object",
              "additionalProperties": { "type": "object", "required": ["driver"], "properties": { "driver": {} }, "allOf": [] }
            },
            "functions": {
              "description": "The equipment that answers each device function. Names take *; null unbinds.",
              "type": "object",
              "additionalProperties": {
                "type": ["string", "null", "object"],
                "additionalProperties": false,
                "oneOf": [
                  { "type": ["string", "null"] }, { "type": "object", "required": ["via"] },
                  { "type": "object", "required": ["in", "out"] }
                ],
                "properties": {
                  "via": { "description": "Takes the input and returns the output.", "type": "string" },
                  "in": { "description": "Takes the input.", "type": "string" },
                  "out": { "description": "Returns the output.", "type": "string" },
                  "only": { "description": "The parameter values that the device supports.", "type": "object" },
                  "detects": {
                    "description": "The parameters that the device finds by itself, and need not be told.",
                    "type": "array",
                    "items": { "type": "string" }
                  },
                  "pins": {
                    "description": "GPIO lines to drive before each call.",
                    "type": "object",
                    "additionalProperties": false,
                    "required": ["via", "set"],
                    "properties": {
                      "via": { "description": "Equipment with the driver gpio.", "type": "string" },
                      "set": {
                        "description": "For each line, a parameter or a field of the message.", "$ref": "#/definitions/table"
                      },
                      "hold": { "description": "Lines held at 0 or 1 while the others change.", "$ref": "#/definitions/table" },
                      "settle": { "description": "The wait after a change, such as 100 ms.", "$ref": "#/definitions/value" }
                    }
                  }
                }
              }
            }
          },
          "if": { "description": "An assembly may bring drivers of its own.", "not": { "required": ["assemblies"] } },
          "then": { "properties": { "equipment": { "additionalProperties": { "properties": { "driver": {} } } } } },
          "definitions": {
            "readout": {
              "type": ["object", "null"],
              "additionalProperties": false,
              "required": ["from"],
              "properties": {
                "from": { "description": "The equipment to ask.", "type": "string" },
                "send": { "description": "The command. Without one, the equipment's identity is searched.", "type": "string" },
                "match": { "description": "A regular expression, whose first group is the value.", "type": "string" }
              }
            },
            "value": { "type": ["string", "number", "boolean"] },
            "table": { "type": "object", "additionalProperties": { "$ref": "#/definitions/value" } }
          }
        }
        """;

    private static readonly RigKey Simulated =
        new("simulated", "True marks every run through this equipment as certifying no hardware.", SettingType.Flag);

    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Text()
    {
        var schema = JsonNode.Parse(Outline)!;
        var equipment = schema["properties"]!["equipment"]!["additionalProperties"]!;
        schema["then"]!["properties"]!["equipment"]!["additionalProperties"]!["properties"]!["driver"]!["enum"] =
            Words(DriverTable.All.Select(driver => driver.Name));
        equipment["allOf"] = new JsonArray([.. DriverTable.All.Select(Describe)]);
        schema["properties"]!["certificate"] = Describe(
            "How results are decided, approved and signed.", CertificateSettings.Settings);
        schema["properties"]!["secrets"]!["additionalProperties"] = Describe("Where a secret is.", NamedSecret.Settings);
        schema["definitions"]!["calibration"] = Describe("When the equipment was calibrated.", Calibration.Settings);
        return schema.ToJsonString(Layout) + "\n";
    }

    private static JsonArray Words(IEnumerable<string> words) => [.. words.Select(word => (JsonNode)word)];

    private static JsonObject Describe(Driver driver)
    {
        var properties = new JsonObject { ["driver"] = new JsonObject { ["description"] = driver.Summary } };
        foreach (var setting in driver.Settings.Append(Simulated))
        {
            properties[setting.Key] = Describe(setting);
        }

        properties["calibration"] = new JsonObject { ["$ref"] = "#/definitions/calibration" };
        return new JsonObject
        {
            ["if"] =
                new JsonObject { ["properties"] = new JsonObject { ["driver"] = new JsonObject { ["const"] = driver.Name } } },
            ["then"] = new JsonObject
            {
                ["additionalProperties"] = false,
                ["required"] = Words(
                    driver.Settings.Where(setting => setting.Required).Select(setting => setting.Key).Prepend("driver")),
                ["properties"] = properties,
            },
        };
    }

    private static JsonObject Describe(string description, IReadOnlyList<RigKey> settings) => new()
    {
        ["description"] = description,
        ["type"] = "object",
        ["additionalProperties"] = false,
        ["required"] = Words(settings.Where(setting => setting.Required).Select(setting => setting.Key)),
        ["properties"] = new JsonObject(
            settings.Select(setting => KeyValuePair.Create(setting.Key, (JsonNode?)Describe(setting)))),
    };

    private static JsonObject Describe(RigKey setting)
    {
        (string keyword, JsonNode value) = setting.Type switch
        {
            _ when setting.Choices.Length > 0 => ("enum", Words(setting.Choices)),
            SettingType.Flag => ("type", "boolean"),
            SettingType.List => ("type", "array"),
            SettingType.ByFrequency => ("type", Words(["string", "number", "object"])),
            SettingType.Table => ("$ref", "#/definitions/table"),
            _ => ("$ref", (JsonNode)"#/definitions/value"),
        };
        return new JsonObject { ["description"] = setting.Description, [keyword] = value };
    }
}
