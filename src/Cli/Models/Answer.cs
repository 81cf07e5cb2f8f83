using System.Text.Json;
using System.Text.Json.Nodes;
using SnowRadar.Physics;

namespace SnowRadar.Cli.Models;

/// <summary>One row of a model's output, and the reasons to doubt it.</summary>
internal sealed class Answer
{
    public JsonObject Row { get; } = [];

    public List<Caveat> Caveats { get; } = [];

    public JsonArray Flags => new([.. Caveats.Select(caveat => caveat.Name).Distinct().Select(flag => JsonValue.Create(flag))]);

    /// <summary>A value that is null or not finite is left out.</summary>
    public double? this[string key]
    {
        get => (double?)Row[key];
        set =>
            Row[key] =
                value is { } number && double.IsFinite(number)
                    ? double.Parse(FormattableString.Invariant($"{number:G9}"), System.Globalization.CultureInfo.InvariantCulture)
                    : null;
    }

    public static string Word<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(choice.ToString());

    public static JsonObject Describe(string parameter, Estimate estimate)
    {
        var answer = new Answer
        {
            Row = { ["parameter"] = parameter },
            ["value"] = estimate.Value,
            ["low"] = estimate.Low,
            ["high"] = estimate.High,
        };
        (answer.Row["verdict"], answer.Row["remark"]) = (Word(estimate.Verdict), estimate.Reason);
        return answer.Row;
    }

    public Answer Doubting(params IEnumerable<Caveat>[] caveats)
    {
        Caveats.AddRange(caveats.SelectMany(each => each));
        return this;
    }

    /// <summary>Adds STEM_UNIT, STEM_low_UNIT and STEM_high_UNIT, as far as they are known.</summary>
    public Answer With(string stem, string unit, Estimate estimate)
    {
        (this[stem + unit], this[$"{stem}_low{unit}"], this[$"{stem}_high{unit}"]) = (
            estimate.Value,
            estimate.Low,
            estimate.High
        );
        Row["verdict"] = Word(estimate.Verdict);
        return estimate.Reason is { } reason ? Doubting([new Caveat(Word(estimate.Verdict), reason)]) : this;
    }
}
