using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace SnowRadar.Station.Http;

/// <summary>Adds to the OpenAPI description what the routes alone do not show.</summary>
internal static class ApiDescription
{
    private const string Token = "token",
        Password = "password";

    public static void Configure(OpenApiOptions openApi, bool hasPassword, Uri? publicUrl) =>
        openApi
            .AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info.Title = "SnowRadar station";
                    if (publicUrl is not null)
                        document.Servers = [new OpenApiServer { Url = publicUrl.AbsoluteUri.TrimEnd('/') }];
                    DescribeLogins(document, hasPassword);
                    return Task.CompletedTask;
                }
            )
            .AddSchemaTransformer(
                (schema, context, _) =>
                {
                    // A value that is null is left out of an answer, so its key cannot be promised.
                    foreach (JsonPropertyInfo property in context.JsonTypeInfo.Properties.Where(each => each.IsGetNullable))
                        schema.Required?.Remove(property.Name);
                    if (schema.Format == "date-time")
                        schema.Type ??= JsonSchemaType.String;
                    return Task.CompletedTask;
                }
            );

    private static void DescribeLogins(OpenApiDocument document, bool hasPassword)
    {
        document.AddComponent<IOpenApiSecurityScheme>(
            Token,
            Scheme("bearer", "The station's command token. It also lets one read.")
        );
        document.AddComponent<IOpenApiSecurityScheme>(
            Password,
            Scheme("basic", "Any name, and the password under [http] if one is set.")
        );
        foreach (
            (HttpMethod method, OpenApiOperation operation) in document.Paths.Values.SelectMany(path => path.Operations ?? [])
        )
        {
            if (method == HttpMethod.Get && !hasPassword)
                continue;
            operation.Security = method == HttpMethod.Get ? [Needs(Password), Needs(Token)] : [Needs(Token)];
            operation.Responses?.TryAdd("401", new OpenApiResponse { Description = "The login is missing or wrong." });
        }

        OpenApiSecurityRequirement Needs(string scheme) => new() { [new OpenApiSecuritySchemeReference(scheme, document)] = [] };
    }

    private static OpenApiSecurityScheme Scheme(string name, string description) =>
        new()
        {
            Type = SecuritySchemeType.Http,
            Scheme = name,
            Description = description,
        };
}
