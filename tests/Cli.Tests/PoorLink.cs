using PuppeteerSharp;

namespace SnowRadar.Cli.Tests;

/// <summary>Holds back or fails those of a page's requests whose address contains some text.</summary>
/// <remarks>
/// It works inside the page. Puppeteer's own interception can lose count of a request when the page is left, and then waits for ever.
/// </remarks>
internal sealed class PoorLink(IPage page)
{
    private const string WrapFetch = """
        (late, failing) => {
          const fetchWell = fetch;
          const link = window.poorLink = { late, failing, held: [] };
          window.fetch = async (url, request) => {
            if (link.failing && url.includes(link.failing)) return new Response("<h1>A proxy's page</h1>", { status: 502 });
            if (!link.late || !url.includes(link.late)) return fetchWell(url, request);
            const { promise: released, resolve: release } = Promise.withResolvers();
            const answer = fetchWell(url).then(response => response.json());
            link.held.push(() => answer.then(release));
            const body = await released;
            return { ok: true, json: async () => body };
          };
        }
        """;

    public async Task OpenAsync(string url, string late = null, string failing = null)
    {
        await page.GoToAsync("about:blank");
        NewDocumentScriptEvaluation script = await page.EvaluateFunctionOnNewDocumentAsync(WrapFetch, late, failing);
        await page.GoToAsync(url);
        await page.RemoveScriptToEvaluateOnNewDocumentAsync(script.Identifier);
    }

    /// <param name="text">Null lets new requests through. Those already held stay so.</param>
    public Task DelayAsync(string text) => page.EvaluateFunctionAsync("text => { poorLink.late = text; }", [text]);

    public Task FailAsync(string text) => page.EvaluateFunctionAsync("text => { poorLink.failing = text; }", [text]);

    public Task HoldsOneAsync() => page.WaitForFunctionAsync("() => poorLink.held.length > 0");

    /// <summary>Waits for a request to be held. Ends when the page has dealt with every held answer.</summary>
    public async Task ReleaseAsync()
    {
        await HoldsOneAsync();
        await page.EvaluateFunctionAsync(
            """
            async () => {
              poorLink.late = null;
              await Promise.all(poorLink.held.splice(0).map(release => release()));
              await new Promise(resolve => setTimeout(resolve));
            }
            """
        );
    }
}
