namespace SnowRadar.Physics;

/// <summary>A reason to doubt a number that was computed all the same.</summary>
/// <param name="Name">A fixed name in snake case, for programs.</param>
/// <param name="Message">A sentence, for people.</param>
public sealed record Caveat(string Name, string Message)
{
    internal static IReadOnlyList<Caveat> When(bool applies, string name, FormattableString message) =>
        applies ? [new Caveat(name, FormattableString.Invariant(message))] : [];
}
