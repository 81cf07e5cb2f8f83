using System.Collections.Concurrent;
using PuppeteerSharp;

namespace SnowRadar.Cli.Tests;

/// <summary>Gives each test a page in headless Chromium. Screenshots go to artifacts/screenshots.</summary>
public abstract class InBrowser(Chromium chromium) : IClassFixture<Chromium>, IAsyncLifetime
{
    private IBrowserContext _window;

    private protected TempFolder Folder { get; } = new();

    /// <summary>Errors in scripts, and requests to anywhere but this machine.</summary>
    protected ConcurrentQueue<string> Troubles { get; } = [];

    protected IPage Page { get; private set; }

    public virtual async ValueTask InitializeAsync()
    {
        _window = await chromium.OpenWindowAsync();
        Page = await _window.NewPageAsync();
        Page.DefaultTimeout = (int)Eventually.Patience.TotalMilliseconds;
        Page.PageError += (_, error) => Troubles.Enqueue(error.Message);
        Page.Request += (_, sent) =>
        {
            if (new Uri(sent.Request.Url) is { Scheme: not ("data" or "file"), IsLoopback: false })
                Troubles.Enqueue(sent.Request.Url);
        };
    }

    public virtual async ValueTask DisposeAsync()
    {
        if (_window is not null)
            await _window.CloseAsync();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected Task<IJSHandle> ShowsAsync(params string[] texts) =>
        Page.WaitForFunctionAsync("texts => texts.every(text => document.body.innerText.includes(text))", [texts]);

    /// <summary>By the keyboard, since a click misses if a part that is still loading moves the control.</summary>
    protected async Task PressAsync(string selector)
    {
        await Page.EvaluateFunctionAsync("selector => document.querySelector(selector).focus()", selector);
        await Page.Keyboard.PressAsync("Enter");
    }

    protected Task ShootAsync(string name) =>
        Page.ScreenshotAsync(
            Path.Combine(Directory.CreateDirectory(Repository.PathOf("artifacts/screenshots")).FullName, $"{name}.png"),
            new ScreenshotOptions { FullPage = true }
        );
}
