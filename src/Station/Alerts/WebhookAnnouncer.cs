using System.Data.Common;
using System.Text;
using System.Text.Json.Nodes;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Alerts;

/// <summary>Posts each alert once when it is raised and once when it clears. What fails to post is tried again.</summary>
internal sealed class WebhookAnnouncer(AlertSettings settings, StationStore store, TimeProvider time, Action<string> log)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(30),
        Deadline = TimeSpan.FromSeconds(10);

    private bool _isFailing;
    private HashSet<(string Node, string Kind)>? _announced;

    /// <summary>Its alerts are posted under the name <c>station</c>, which no node can have.</summary>
    public StationAlerts? OfStation { get; init; }

    public async Task RunAsync(CancellationToken cancellation)
    {
        // The first wait also gives nodes time to come back after the station itself was down.
        using var timer = new PeriodicTimer(Interval, time);
        while (await timer.WaitForNextTickAsync(cancellation))
            await AnnounceAsync(cancellation);
    }

    public async Task AnnounceAsync(CancellationToken cancellation)
    {
        try
        {
            using var http = new HttpClient { Timeout = Deadline };
            HashSet<(string Node, string Kind)> announced = [.. _announced ??= store.Records.Query(Overview.AnnouncedAlerts)];
            foreach (Alert alert in OfStation?.Find(time.GetUtcNow()) ?? [])
            {
                if (!announced.Remove((NodeName.Station, alert.Kind)))
                    await PostAsync(http, NodeName.Station, alert, isRaised: true, cancellation);
            }
            foreach (NodeStatus node in store.Records.Query(Overview.Nodes))
            {
                foreach (
                    Alert alert in settings
                        .Judge(node, time.GetUtcNow())
                        .Alerts.Where(alert => !announced.Remove((node.Name, alert.Kind)))
                )
                    await PostAsync(http, node.Name, alert, isRaised: true, cancellation);
            }
            foreach ((string node, string kind) in announced)
                await PostAsync(http, node, new Alert(kind, "All is well again."), isRaised: false, cancellation);
            _isFailing = false;
        }
        catch (Exception failure)
            when (failure is HttpRequestException or TaskCanceledException or DbException && !cancellation.IsCancellationRequested
            )
        {
            // The exception's own words may hold the address, which is a secret.
            string cause = failure is HttpRequestException web
                ? web.StatusCode?.ToString() ?? web.HttpRequestError.ToString()
                : failure.GetType().Name;
            if (!_isFailing)
                log($"The webhook failed ({cause}). Trying again.");
            _isFailing = true;
        }
    }

    private async Task PostAsync(HttpClient http, string node, Alert alert, bool isRaised, CancellationToken cancellation)
    {
        string state = isRaised ? "raised" : "cleared";
        var body = new JsonObject
        {
            ["node"] = node,
            ["kind"] = alert.Kind,
            ["state"] = state,
            ["message"] = alert.Message,
            ["text"] = $"SnowRadar {node}: {alert.Kind} {state}. {alert.Message}",
        };
        using var content = new StringContent(body.ToJsonString(), Encoding.UTF8, "application/json");
        using HttpResponseMessage response = await http.PostAsync(new Uri(settings.Webhook!.Reveal()), content, cancellation);
        response.EnsureSuccessStatusCode();

        // In memory first, so that a full disk does not have it posted again and again.
        _ = isRaised ? _announced!.Add((node, alert.Kind)) : _announced!.Remove((node, alert.Kind));
        store.SetAnnounced(node, alert.Kind, isRaised);
    }
}
