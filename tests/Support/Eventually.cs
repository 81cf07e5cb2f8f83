using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SnowRadar.TestSupport;

/// <summary>Waits for what other threads and programs do. The deadline only ends a hang; it measures nothing.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(120);

    public static async Task TrueAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(20, TestContext.Current.CancellationToken))
            Assert.True(waited.Elapsed < Patience, $"This never came true: {text}");
    }
}
