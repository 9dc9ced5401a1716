using NATS.Client.Core;
using TestBench.Farm;
using TestBench.Tests.Reports;

namespace TestBench.Tests.Farm;

/// <summary>A run must not wait for ever on a worker that gets nothing done.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class CrewTests
{
    [TestCase("breaks down", "it broke down: the store is full")]
    [TestCase("restarts", "it has dropped out 4 times")]
    [TestCase("hangs", "has gone: it does not answer")]
    public async Task A_worker_is_given_up(string habit, string notice)
    {
        using var farm = new LoopbackFarm();
        using var end = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        await using var connection = await new FarmAddress(farm.Url).ConnectAsync("test");
        await using var calls = await connection.SubscribeCoreAsync<byte[]>(Protocol.SubjectOf("a"));
        var worker = AnswerAsync(calls, habit, end.Token);
        var heard = new TaskCompletionSource<string>();
        var crew = new Crew(connection, "run", text => heard.TrySetResult(text))
        {
            Patience = TimeSpan.FromSeconds(habit == "hangs" ? 4 : 60),
        };

        await crew.HireAsync(["a"], end.Token);
        var working = crew.KeepAtWorkAsync(end.Token);

        Assert.That(await heard.Task.WaitAsync(end.Token), Does.Contain(notice));
        Assert.That(crew.LiveSeats, Is.Zero);
        await end.CancelAsync();
        await Task.WhenAll(worker, working).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task AnswerAsync(INatsSub<byte[]> calls, string habit, CancellationToken cancel)
    {
        await foreach (var call in calls.Msgs.ReadAllAsync(cancel))
        {
            var reply = (Protocol.Decode<Call>(call.Data).Verb, habit) switch
            {
                (Verb.Join, _) => new Reply { Header = SampleRun.Header(1) },
                (_, "breaks down") => new Reply { Refusal = "the store is full", Broken = true },
                (_, "restarts") => new Reply { Refusal = "it has not joined this run" },
                _ => null,
            };
            await (reply is null ? default : call.ReplyAsync(Protocol.Encode(reply), cancellationToken: cancel));
        }
    }
}
