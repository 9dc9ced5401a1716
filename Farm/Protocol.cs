using System.Text.Json;

namespace TestBench.Farm;

/// <summary>
/// What a run and its workers say to each other. Calls go straight to a worker; jobs and results go through JetStream.
/// Nothing here names a command, a rig or a file on the worker.
/// </summary>
internal static class Protocol
{
    /// <summary>Every worker answers this with its name.</summary>
    public const string RollCall = "testbench.workers";

    /// <summary>A set of workers is a mask of 64 bits.</summary>
    public const int MostWorkers = 64;

    public static string SubjectOf(string worker) => $"testbench.worker.{Checked(worker)}";

    /// <summary>Names become parts of subjects and of stream names.</summary>
    public static string Checked(string name) =>
        name.Length is > 0 and <= 64 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
            ? name
            : throw new InputException(
                $"'{name}' is no name for a worker: use up to 64 letters, digits, hyphens and underscores");

    public static byte[] Encode<T>(T message) => JsonSerializer.SerializeToUtf8Bytes(message, RecordJson.OneLine);

    public static T Decode<T>(byte[]? message)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(message ?? [], RecordJson.OneLine) ?? throw new JsonException();
        }
        catch (JsonException e)
        {
            throw new InputException(
                $"a message from the farm is no {typeof(T).Name}; do all run the same release of TestBench?", e);
        }
    }
}

internal enum Verb
{
    /// <summary>Read the plan, reach the equipment, and describe the rig.</summary>
    Join,

    /// <summary>Take jobs, and go on for a while longer.</summary>
    Work,

    /// <summary>Finish the job in hand, and leave the equipment safe.</summary>
    Leave,
}

/// <param name="Seat">The worker's bit in the masks of this run.</param>
internal sealed record Call(Verb Verb, string Run, int Seat = 0);

internal sealed record Reply
{
    /// <summary>Why the worker cannot take part; null if it can.</summary>
    public string? Refusal { get; init; }

    /// <summary>It serves another run, so it may accept later.</summary>
    public bool Busy { get; init; }

    /// <summary>It could not finish a job, and would fare no better with it a second time.</summary>
    public bool Broken { get; init; }

    public RunHeader? Header { get; init; }

    /// <summary>The rig file without its secrets.</summary>
    public byte[]? RigFile { get; init; }

    /// <summary>Equal for rigs that can test the same.</summary>
    public string? Layout { get; init; }

    /// <summary>Teardowns that failed.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];
}

/// <param name="Seats">The workers that may take it: those that have not yet found that they cannot test it.</param>
internal sealed record Job(string Scenario, ulong Seats);

/// <param name="Again">The job had been handed out before, so another result may yet come.</param>
/// <param name="Captures">By file name.</param>
internal sealed record JobResult(
    Job Job, int Seat, bool Again, ScenarioRecord Record, IReadOnlyList<KeyValuePair<string, byte[]>> Captures);
