using CsCheck;

namespace SnowRadar.TestSupport;

internal static class Property
{
    /// <summary>
    /// Checks a property on the same generated cases in every run. CsCheck's own seed fixes only the first case.
    /// </summary>
    public static void HoldsFor<T>(Gen<T> cases, Action<T> check, int count = 100)
    {
        for (uint index = 1; index <= count; index++)
            cases.Sample(check, seed: new PCG(1, index * 0x9E3779B97F4A7C15UL).ToString(), iter: 1, threads: 1);
    }
}
