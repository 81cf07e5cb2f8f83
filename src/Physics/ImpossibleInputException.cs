namespace SnowRadar.Physics;

/// <summary>A model was given a value that no scene can have, such as a negative depth or snow denser than ice.</summary>
/// <param name="quantity">The parameter's name.</param>
/// <param name="requirement">What would be right, worded to follow the name.</param>
public sealed class ImpossibleInputException(string quantity, string requirement)
    : ArgumentException($"{quantity} {requirement}", quantity)
{
    /// <summary>What would be right, worded to follow the name: "must be above 0, not -1."</summary>
    public string Requirement { get; } = requirement;
}
