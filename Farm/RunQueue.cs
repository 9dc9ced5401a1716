using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using NATS.Client.ObjectStore;

namespace TestBench.Farm;

/// <summary>
/// What JetStream keeps for one run: a stream of jobs with one consumer for each set of seats, an object store for the
/// plan and the results, which outgrow a message, and a stream that announces the results. All of it is on disk, and
/// every call is repeated through an outage, so a restart of the server loses nothing.
/// </summary>
internal sealed class RunQueue
{
    /// <summary>A job goes to another worker when its own has not been heard from for this long.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(8);

    private const string PlanName = "plan";
    private const int NotFound = 404;
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(2);

    // What a killed run leaves behind.
    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(7);

    private readonly NatsJSContext _streams;
    private readonly NatsObjContext _objects;
    private readonly string _run;
    private readonly HashSet<ulong> _consumers = [];
    private INatsObjStore? _store;
    private ulong _resultsRead;

    public RunQueue(NatsConnection connection, string run)
    {
        _streams = new NatsJSContext(connection);
        _objects = new NatsObjContext(_streams);
        _run = Protocol.Checked(run);
    }

    private string JobStream => $"testbench-{_run}-jobs";

    private string ResultStream => $"testbench-{_run}-results";

    private string Bucket => $"testbench-{_run}";

    public async Task CreateAsync(Plan plan, CancellationToken cancel)
    {
        try
        {
            await _streams.CreateStreamAsync(
                new StreamConfig(JobStream, [$"testbench.job.{_run}.*"]) { MaxAge = KeptFor }, cancel);
            await _streams.CreateStreamAsync(
                new StreamConfig(ResultStream, [$"testbench.result.{_run}.>"]) { MaxAge = KeptFor }, cancel);
            _store = await _objects.CreateObjectStoreAsync(new NatsObjConfig(Bucket) { MaxAge = KeptFor }, cancel);
        }
        catch (NatsException e)
        {
            throw new BenchException(
                $"the server gives the run no streams ({e.Message}); was it started with JetStream (nats-server -js)?", e);
        }

        await PutAsync(PlanName, Protocol.Encode(plan), cancel);
    }

    public async Task DeleteAsync(CancellationToken cancel)
    {
        await _streams.DeleteStreamAsync(JobStream, cancel);
        await _streams.DeleteStreamAsync(ResultStream, cancel);
        await _objects.DeleteObjectStore(Bucket, cancel);
    }

    public async Task<Plan> ReadPlanAsync(CancellationToken cancel) => Protocol.Decode<Plan>(await GetAsync(PlanName, cancel));

    public Task OfferAsync(Job job, CancellationToken cancel) => Persist(
        async attempt =>
        {
            string seats = $"{job.Seats:x}", subject = $"testbench.job.{_run}.{seats}";
            if (!_consumers.Contains(job.Seats))
            {
                await _streams.CreateOrUpdateConsumerAsync(
                    JobStream, new ConsumerConfig(seats) { FilterSubject = subject, AckWait = Lease }, attempt);
                _consumers.Add(job.Seats);
            }

            return await PublishAsync(subject, Protocol.Encode(job), $"{job.Scenario}.{seats}", attempt);
        },
        cancel);

    /// <summary>A job that this seat may take, those open to the fewest workers first; null if there is none now.</summary>
    public Task<INatsJSMsg<byte[]>?> TakeAsync(int seat, CancellationToken cancel) => Persist(
        async attempt =>
        {
            var open =
                from consumer in await _streams.ListConsumersAsync(JobStream, attempt).ToListAsync(attempt)
                let seats = ulong.TryParse(consumer.Info.Name, NumberStyles.HexNumber, null, out ulong mask) ? mask : 0
                where ((seats >> seat) & 1) == 1 && (consumer.Info.NumPending > 0 || consumer.Info.NumAckPending > 0)
                orderby BitOperations.PopCount(seats)
                select consumer;
            foreach (var consumer in open)
            {
                await foreach (var job in consumer.FetchNoWaitAsync<byte[]>(
                    new NatsJSFetchOpts { MaxMsgs = 1 }, cancellationToken: attempt))
                {
                    return (INatsJSMsg<byte[]>?)job;
                }
            }

            return null;
        },
        cancel);

    public Task<bool> HasResultAsync(Job job, CancellationToken cancel) => Persist(
        async attempt =>
        {
            try
            {
                var stream = await _streams.GetStreamAsync(ResultStream, cancellationToken: attempt);
                await stream.GetAsync(new StreamMsgGetRequest { LastBySubj = ResultSubject(job) }, attempt);
                return true;
            }
            catch (NatsJSApiException e) when (e.Error.Code == NotFound)
            {
                return false;
            }
        },
        cancel);

    public async Task AnnounceAsync(JobResult result, CancellationToken cancel)
    {
        string name = Guid.NewGuid().ToString("N");
        await PutAsync(name, Protocol.Encode(result), cancel);
        await Persist(attempt => PublishAsync(ResultSubject(result.Job), Protocol.Encode(name), name, attempt), cancel);
    }

    /// <summary>Hands over the results that were announced since the last call, in order.</summary>
    public async Task ReadResultsAsync(Func<JobResult, Task> receive, CancellationToken cancel)
    {
        var stream = await Persist(attempt => _streams.GetStreamAsync(ResultStream, cancellationToken: attempt).AsTask(), cancel);
        for (; _resultsRead < stream.Info.State.LastSeq; _resultsRead++)
        {
            var announced = await Persist(
                attempt => stream.GetAsync(new StreamMsgGetRequest { Seq = _resultsRead + 1 }, attempt).AsTask(), cancel);
            await receive(
                Protocol.Decode<JobResult>(await GetAsync(Protocol.Decode<string>(announced.Message.Data.ToArray()), cancel)));
        }
    }

    private static async Task<T> Persist<T>(Func<CancellationToken, Task<T>> call, CancellationToken cancel)
    {
        var patience = TimeSpan.FromSeconds(5);
        for (var outage = Stopwatch.StartNew(); ; await Task.Delay(200, cancel))
        {
            // An answer that was on its way when the server went down never comes. A large one gets ever more time.
            using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            attempt.CancelAfter(patience);
            try
            {
                return await call(attempt.Token);
            }
            catch (Exception e) when (e is NatsException or OperationCanceledException or TimeoutException
                && !cancel.IsCancellationRequested)
            {
                patience *= attempt.IsCancellationRequested ? 2 : 1;
                if (outage.Elapsed > LongestOutage)
                {
                    throw new BenchException(
                        $"the farm's server has failed for {LongestOutage.TotalMinutes} minutes: {e.Message}", e);
                }
            }
            catch (NatsException)
            {
                cancel.ThrowIfCancellationRequested();
            }
        }
    }

    private string ResultSubject(Job job) => $"testbench.result.{_run}.{Protocol.Checked(job.Scenario)}.{job.Seats:x}";

    // With its ID, the server drops a message that is sent again because its acknowledgement was lost.
    private async Task<bool> PublishAsync(string subject, byte[] data, string id, CancellationToken cancel)
    {
        var acknowledgement = await _streams.PublishAsync(
            subject, data, opts: new NatsJSPubOpts { MsgId = id }, cancellationToken: cancel);
        return acknowledgement.Error is null ? true : throw new NatsJSApiException(acknowledgement.Error);
    }

    private async Task<INatsObjStore> StoreAsync(CancellationToken cancel) =>
        _store ??= await _objects.GetObjectStoreAsync(Bucket, cancel);

    private async Task PutAsync(string name, byte[] content, CancellationToken cancel) =>
        await Persist(async attempt => await (await StoreAsync(attempt)).PutAsync(name, content, attempt), cancel);

    private Task<byte[]> GetAsync(string name, CancellationToken cancel) =>
        Persist(async attempt => await (await StoreAsync(attempt)).GetBytesAsync(name, attempt), cancel);
}
