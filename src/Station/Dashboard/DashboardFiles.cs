namespace SnowRadar.Station.Dashboard;

/// <summary>The dashboard's files, which are inside the program.</summary>
internal static class DashboardFiles
{
    public static (Stream Content, string Type)? Open(string name) =>
        typeof(DashboardFiles).Assembly.GetManifestResourceStream(name) is { } content
            ? (content, $"text/{SubtypeOf(name)}; charset=utf-8")
            : null;

    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name)!.Value.Content);
        return reader.ReadToEnd();
    }

    private static string SubtypeOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".html" => "html",
            ".css" => "css",
            ".js" or ".mjs" => "javascript",
            _ => "plain",
        };
}
