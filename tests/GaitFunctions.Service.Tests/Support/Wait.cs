using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace GaitFunctions.Service.Tests.Support;

/// <summary>Waits on conditions, with a deadline that only a fault reaches even on a loaded machine.</summary>
internal static class Wait
{
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(5);

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    public static async Task UntilAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string? text = null)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(waited.Elapsed < Deadline, $"Still false after {Deadline}: {text}");
            await Task.Delay(Interval);
        }
    }

    public static Task UntilAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string? text = null) =>
        UntilAsync(() => Task.FromResult(condition()), text);
}
