namespace SnowRadar.Telemetry.Messages;

/// <summary>A property's entry in <see cref="Fields"/>. <see cref="Field"/> says what each part is for.</summary>
/// <remarks>
/// The entry of a <c>vv</c> key also serves <c>hh</c>, <c>vh</c> and <c>hv</c>. A key with <c>_low_</c> or <c>_high_</c> and no
/// entry of its own is an end of the 90% interval of the key without that word.
/// </remarks>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FieldAttribute(string unit, string description) : Attribute
{
    public FieldAttribute(string description)
        : this("", description) { }

    public string Unit => unit;

    public string Description => description;

    public string? Name { get; set; }

    public string? CfName { get; set; }

    public Averaging Averaging { get; set; }

    public bool IsHeadline { get; set; }

    public string? Metric { get; set; }
}
