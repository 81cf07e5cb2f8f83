namespace SnowRadar.Simulation.Tests;

public class VirtualTimeTests
{
    [Fact]
    public void Waits_end_in_order_of_time_and_on_one_thread()
    {
        var time = new VirtualTime();
        var ended = new List<(string, double, int)>();
        async Task WaitAsync(string name, int days)
        {
            await Task.Delay(TimeSpan.FromDays(days), time);
            ended.Add((name, time.Elapsed.TotalDays, Environment.CurrentManagedThreadId));
        }

        time.Run(() => Task.WhenAll(WaitAsync("late", 40), WaitAsync("first", 3), WaitAsync("second", 3)));

        int thread = Environment.CurrentManagedThreadId;
        Assert.Equal([("first", 3, thread), ("second", 3, thread), ("late", 40, thread)], ended);
    }

    [Fact]
    public void A_wait_that_nothing_can_end_is_a_hang()
    {
        var hang = Assert.Throws<InvalidOperationException>(() => new VirtualTime().Run(() => new TaskCompletionSource().Task));
        Assert.Contains("no timer is set", hang.Message);
    }

    [Fact]
    public void A_periodic_timer_cannot_hide_a_hang_past_the_limit()
    {
        var time = new VirtualTime { Limit = TimeSpan.FromMinutes(90) };
        int rings = 0;
        using ITimer timer = time.CreateTimer(_ => rings++, null, TimeSpan.FromHours(1), TimeSpan.FromHours(1));

        Assert.Throws<InvalidOperationException>(() => time.Run(() => new TaskCompletionSource().Task));
        Assert.Equal(2, rings);
    }

    [Fact]
    public void A_deadline_cancels_a_spinning_caller()
    {
        var time = new VirtualTime();
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(1), time);
        int spins = 0;
        for (; !deadline.IsCancellationRequested; spins++)
            time.Advance(TimeSpan.FromMilliseconds(1));
        Assert.Equal(1000, spins);
    }

    [Fact]
    public void A_step_of_the_wall_clock_moves_no_timer()
    {
        var time = new VirtualTime(DateTimeOffset.UnixEpoch);
        time.Run(async () =>
        {
            Task hour = Task.Delay(TimeSpan.FromHours(1), time);
            time.StepWallClock(TimeSpan.FromDays(2));
            await hour;
        });

        Assert.Equal(TimeSpan.FromHours(1), time.Elapsed);
        Assert.Equal(DateTimeOffset.UnixEpoch.AddHours(49), time.GetUtcNow());
    }

    [Fact]
    public void Work_from_another_thread_stops_the_run_unless_it_is_expected()
    {
        static async Task<int> HearFromAnotherThreadAsync()
        {
            var answer = new TaskCompletionSource<int>();
            SynchronizationContext.Current.Post(_ => RunToEnd(new Thread(() => answer.SetResult(7))), null);
            return await answer.Task;
        }
        static void RunToEnd(Thread thread)
        {
            thread.Start();
            thread.Join();
        }

        var stray = Assert.Throws<InvalidOperationException>(() => new VirtualTime().Run(HearFromAnotherThreadAsync));
        Assert.Contains("another thread", stray.Message);
        Assert.Equal(7, new VirtualTime { SharesWithOtherThreads = true }.Run(HearFromAnotherThreadAsync));
    }
}
