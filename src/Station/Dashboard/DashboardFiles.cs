using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SnowRadar.Station.Dashboard;

/// <summary>The dashboard's files, which are inside the program.</summary>
internal static partial class DashboardFiles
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

    /// <summary>A module with all that it imports, for a page that is one file. An import map stands in for the server.</summary>
    public static string InlineModule(string name)
    {
        JsonObject imports = [];
        string main = Linked(name);
        string map = new JsonObject { ["imports"] = imports }.ToJsonString();
        return $"<script type=\"importmap\">{map}</script>\n<script type=\"module\">\n{main}</script>\n";

        string Linked(string module) =>
            RelativeImport()
                .Replace(
                    Text(module),
                    import =>
                    {
                        string imported = import.Groups[1].Value;
                        if (imports.TryAdd(imported, null))
                            imports[imported] =
                                $"data:text/javascript;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(Linked(imported)))}";
                        return $"from '{imported}'";
                    }
                );
    }

    private static string SubtypeOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".html" => "html",
            ".css" => "css",
            ".js" or ".mjs" => "javascript",
            _ => "plain",
        };

    [GeneratedRegex(@"from '\./([^']+)'")]
    private static partial Regex RelativeImport();
}
