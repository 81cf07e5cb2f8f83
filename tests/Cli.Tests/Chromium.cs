using PuppeteerSharp;

namespace SnowRadar.Cli.Tests;

/// <summary>One headless browser for the tests of a class. The first of them starts it, so each is skipped if there is none.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IBrowser _browser;

    /// <summary>It shares no cookies, storage or cache with any other.</summary>
    public async Task<IBrowserContext> OpenWindowAsync() => await (_browser ??= await LaunchAsync()).CreateBrowserContextAsync();

    public ValueTask DisposeAsync() => _browser?.DisposeAsync() ?? default;

    private static Task<IBrowser> LaunchAsync()
    {
        string[] quiet =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        return Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = ExternalProgram.Require("chromium"),
                Args = Environment.IsPrivilegedProcess ? [.. quiet, "--no-sandbox"] : quiet,
                DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
                Timeout = (int)Eventually.Patience.TotalMilliseconds,
            }
        );
    }
}
