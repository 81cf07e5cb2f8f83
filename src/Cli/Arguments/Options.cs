using System.CommandLine;
using System.CommandLine.Parsing;
using System.Net;
using System.Text.Json;
using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Mqtt;
using static System.FormattableString;

namespace SnowRadar.Cli.Arguments;

/// <summary>Kinds of flag that many commands have. Each refuses a wrong value with what would be right.</summary>
internal static class Options
{
    public static Option<double> Number(string name, string description, double min, double max, double usual) =>
        new(name)
        {
            Description = description,
            HelpName = "NUMBER",
            DefaultValueFactory = _ => usual,
            CustomParser = result => ParseNumber(result, name, min, max) ?? usual,
        };

    public static Option<double?> OptionalNumber(string name, string description, double min, double max) =>
        new(name)
        {
            Description = description,
            HelpName = "NUMBER",
            CustomParser = result => ParseNumber(result, name, min, max),
        };

    public static Option<TimeSpan?> Duration(string name, string description, TimeSpan longest) =>
        new(name)
        {
            Description = description,
            HelpName = "DURATION",
            CustomParser = result =>
                DurationText.TryParse(result.Tokens[0].Value, out TimeSpan value) && value > TimeSpan.Zero && value <= longest
                    ? value
                    : Refuse<TimeSpan?>(
                        result,
                        name,
                        $"a length of time such as 90s or 15min, up to {DurationText.Format(longest)}"
                    ),
        };

    public static Option<IPEndPoint?> Endpoint(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "HOST:PORT",
            CustomParser = result =>
                EndpointText.Parse(result.Tokens[0].Value) ?? Refuse<IPEndPoint?>(result, name, EndpointText.Rule),
        };

    public static Option<BrokerAddress?> Broker(string description) =>
        new("--broker")
        {
            Description = description,
            HelpName = "URL",
            CustomParser = result =>
            {
                try
                {
                    return BrokerAddress.Parse(result.Tokens[0].Value);
                }
                catch (FormatException mistake)
                {
                    result.AddError($"--broker: {mistake.Message}");
                    return null;
                }
            },
        };

    public static Option<int?> Count(string name, string description, int max) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
                int.TryParse(result.Tokens[0].Value, out int value) && value >= 1 && value <= max
                    ? value
                    : Refuse<int?>(result, name, Invariant($"a whole number from 1 to {max}")),
        };

    public static Option<DateTimeOffset?> Time(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "TIME",
            CustomParser = result =>
            {
                if (TimeText.TryParse(result.Tokens[0].Value, out DateTimeOffset time, out string problem))
                    return time;
                result.AddError($"{name}: {problem}");
                return null;
            },
        };

    /// <summary>The member <c>PlaneWave</c> is typed "plane-wave".</summary>
    public static Option<T> Choice<T>(string name, string description, T usual)
        where T : struct, Enum
    {
        string[] names = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.KebabCaseLower.ConvertName);
        return new Option<T>(name)
        {
            Description = description,
            HelpName = string.Join('|', names),
            DefaultValueFactory = _ => usual,
            CustomParser = result =>
                Array.IndexOf(names, result.Tokens[0].Value.ToLowerInvariant()) is >= 0 and int index
                    ? Enum.GetValues<T>()[index]
                    : Refuse<T>(result, name, $"one of {string.Join(", ", names)}"),
        };
    }

    public static T? Refuse<T>(ArgumentResult result, string name, string expected)
    {
        result.AddError($"{name} must be {expected}, not {Wording.Quoted(result.Tokens[0].Value)}.");
        return default;
    }

    private static double? ParseNumber(ArgumentResult result, string name, double min, double max) =>
        NumberText.TryParse(result.Tokens[0].Value, out double value) && value >= min && value <= max
            ? value
            : Refuse<double?>(result, name, Invariant($"a number from {min} to {max}"));
}
