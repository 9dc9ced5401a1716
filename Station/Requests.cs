using System.Text.Json;
using Microsoft.AspNetCore.Http;
using TestBench.Reports.Lots;
using TestBench.Reports.Plots;

namespace TestBench.Station;

/// <summary>All that the page can ask for. Only a POST changes anything.</summary>
internal sealed class Requests(TestStation station, Gate gate, CancellationToken closing)
{
    private const string Html = "text/html; charset=utf-8", Text = "text/plain; charset=utf-8";

    // Reports run no script, whatever a run folder has come to hold.
    private const string DocumentPolicy = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'self'";

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    public async Task Serve(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy = DocumentPolicy;
        headers["Referrer-Policy"] = "same-origin";
        if (gate.Admit(context.Request) is not { } path)
        {
            await Refuse(context, StatusCodes.Status403Forbidden, "Open the address that 'testbench station' has printed.");
            return;
        }

        try
        {
            await (HttpMethods.IsPost(context.Request.Method) ? Act(context, path) : Show(context, path));
        }
        catch (InputException e)
        {
            await Refuse(context, StatusCodes.Status422UnprocessableEntity, e.Message);
        }
        catch (JsonException)
        {
            await Refuse(context, StatusCodes.Status400BadRequest, "The request is not the JSON that the page sends.");
        }
    }

    private static Task Send(HttpContext context, string type, string content)
    {
        context.Response.ContentType = type;
        return context.Response.WriteAsync(content, context.RequestAborted);
    }

    private static Task SendJson(HttpContext context, object value) =>
        Send(context, "application/json", JsonSerializer.Serialize(value, RecordJson.OneLine));

    private static Task Refuse(HttpContext context, int status, string cause)
    {
        context.Response.StatusCode = status;
        return Send(context, Text, cause);
    }

    private static Task NotFound(HttpContext context) => Refuse(context, StatusCodes.Status404NotFound, "There is nothing here.");

    private static Task SendFile(HttpContext context, FileInfo file)
    {
        context.Response.ContentType = file.Name switch
        {
            "report.html" => Html,
            "certificate.pdf" => "application/pdf",
            _ => "application/octet-stream",
        };
        return context.Response.SendFileAsync(file.FullName, context.RequestAborted);
    }

    private Task Show(HttpContext context, string path) => path.Split('/', 3) switch
    {
        [""] => SendPage(context),
        ["api", "state"] => SendState(context),
        ["api", "history"] => SendJson(context, station.History.Find(context.Request.Query["serial"].ToString())),
        ["api", "plot", var key] when station.Plot(key) is { } plot => Send(context, "image/svg+xml", SvgCanvas.Render(plot)),
        ["lot.html"] when station.History.ReadLot() is { } lot => Send(context, Html, LotPage.Render(lot)),
        ["lot.csv"] when station.History.ReadLot() is { } lot => Send(context, "text/csv; charset=utf-8", lot.Csv()),
        ["runs", _, _] when station.History.FileAt(path["runs/".Length..]) is { } file => SendFile(context, file),
        _ => NotFound(context),
    };

    private async Task Act(HttpContext context, string path)
    {
        async Task<T> Body<T>() =>
            await JsonSerializer.DeserializeAsync<T>(context.Request.Body, RecordJson.OneLine) ?? throw new JsonException();
        switch (path)
        {
            case "api/start":
                station.Start((await Body<StartRequest>()).Serial ?? "");
                break;
            case "api/answer":
                var answer = await Body<AnswerRequest>();
                station.Answer(answer.Id ?? "", answer.Text ?? "");
                break;
            case "api/abort":
                station.Abort();
                break;
            case "api/check":
                station.Check();
                break;
            default:
                await NotFound(context);
                return;
        }

        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    private static Task SendPage(HttpContext context)
    {
        context.Response.Headers.ContentSecurityPolicy = OperatorPage.Policy;
        return Send(context, Html, OperatorPage.Html);
    }

    // It answers when something has changed, and now and then so that the page knows that the station lives.
    private async Task SendState(HttpContext context)
    {
        if (long.TryParse(context.Request.Query["after"], out long seen))
        {
            await station.Changes.After(seen).WaitAsync(LongestWait, closing)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await SendJson(context, station.View());
    }

    private sealed record StartRequest(string? Serial);

    private sealed record AnswerRequest(string? Id, string? Text);
}
