namespace SnowRadar.Formats.Settings;

/// <summary>One value of a settings file, and where it stands.</summary>
/// <param name="Value">A double, bool, string, <see cref="SettingsTable"/> or list of settings.</param>
/// <param name="Written">The value as it was typed. Null for lists and tables.</param>
internal sealed record Setting(object Value, int Line, string? Written = null);
