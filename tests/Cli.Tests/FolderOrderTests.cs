using Mono.Cecil;

namespace SnowRadar.Cli.Tests;

/// <summary>No namespace leads back to itself, directly or through others, except by a way that is listed here.</summary>
public class FolderOrderTests
{
    private const string Anyone = "*";

    private const string InputOfEveryStage = "Every stage reads it, and it was released beside the Scatterometer.",
        BesideItsSettings = "It makes the drivers, and was released beside the settings that they read.",
        ReadsForItsDrivers = "It reads each driver's keys, and was released in the namespace that the drivers use.";

    /// <summary>Who may use what against the direction. Each is a type or a whole namespace.</summary>
    private static readonly (string User, string Used, string Reason)[] Exceptions =
    [
        ("Edge.Archive.Reprocessor", "Edge.Calibrating", "Released taking a CalibrationStore, which takes an IDisk."),
        ("Edge.Calibrating.CalibrationProcedure", "Edge.Hosting", "Released taking NodeSettings and NodeDevices."),
        ("Edge.Calibrating.CalibrationProcedure", "Edge.Scanning", "NodeSettings holds the scan's reflector."),
        ("Edge.Mounts.AxisSettings", "Edge.Mounts.Motors", "Released holding StepperSettings and ActuatorSettings."),
        ("Edge.Mounts.Mount", "Edge.Mounts.Motors", BesideItsSettings),
        ("Edge.Mounts.Mount", "Edge.Mounts.Rotators", BesideItsSettings),
        ("Edge.Mounts.MountSettings", "Edge.Mounts.Motors", ReadsForItsDrivers),
        ("Edge.Mounts.MountSettings", "Edge.Mounts.Rotators", ReadsForItsDrivers),
        (Anyone, "Dsp.Backscatter.LookSweeps", InputOfEveryStage),
        (Anyone, "Dsp.Backscatter.ScatterometerSetup", InputOfEveryStage),
        ("Dsp.Polarimetry.MuellerSpectrum", "Dsp.Backscatter", "Released taking a Scatterometer, whose results hold a matrix."),
        ("Station.Broker.EmbeddedBroker", "Station.BrokerSettings", "Released beside the BaseStation that starts the broker."),
        ("Telemetry.Storage.Outbox", "Telemetry.Delivery.DeliveryOptions", "Released taking them."),
    ];

    private static readonly Use[] Uses =
    [
        .. Directory
            .GetFiles(AppContext.BaseDirectory, "*.dll")
            .Where(path =>
                Path.GetFileName(path) is var name
                && name.StartsWith("SnowRadar.", StringComparison.OrdinalIgnoreCase)
                && !name.Contains(".Tests.")
            )
            .SelectMany(UsesIn)
            .Distinct(),
    ];

    [Fact]
    public void Namespaces_are_used_in_one_direction()
    {
        Use[] held = [.. Uses.Where(use => !Exceptions.Any(allowed => use.Is(allowed.User, allowed.Used)))];

        string[] circular =
        [
            .. held.GroupBy(use => (use.Namespace, use.Used))
                .Where(way => Leads(held, way.Key.Used, way.Key.Namespace))
                .SelectMany(way => way.Select(use => use.ToString()))
                .Order(),
        ];

        Assert.Contains(held, use => use.Is("Cli.Program", "Cli.Nodes"));
        Assert.True(circular.Length == 0, $"These go round in a circle:\n{string.Join('\n', circular)}");
    }

    [Fact]
    public void Every_exception_is_still_needed() =>
        Assert.All(
            Exceptions,
            allowed =>
                Assert.True(
                    Uses.Any(use => use.Is(allowed.User, allowed.Used) && Leads(Uses, use.Used, use.Namespace)),
                    "It closes no circle any more. Remove it from the list."
                )
        );

    private static bool Leads(Use[] uses, string from, string to)
    {
        HashSet<string> reached = [from];
        int before = 0;
        while (reached.Count > before)
        {
            before = reached.Count;
            reached.UnionWith([.. uses.Where(use => reached.Contains(use.Namespace)).Select(use => use.Used)]);
        }
        return reached.Contains(to);
    }

    /// <summary>From the compiled code, since a parent namespace or a full name is used without a <c>using</c>.</summary>
    private static List<Use> UsesIn(string path)
    {
        const string Ours = "SnowRadar.";
        using var module = ModuleDefinition.ReadModule(path);
        return
        [
            .. from type in module.Types
            where type.Namespace.StartsWith(Ours, StringComparison.Ordinal)
            from used in Mentioned(type).SelectMany(Parts)
            where used.Namespace.StartsWith(Ours, StringComparison.Ordinal) && used.Namespace != type.Namespace
            select new Use(type.Namespace[Ours.Length..], type.Name, used.Namespace[Ours.Length..], used.Name),
        ];
    }

    private static IEnumerable<MemberReference> Mentioned(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(each => each.InterfaceType),
            .. type.Fields,
            .. type.Methods,
            .. type
                .Methods.Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions)
                .Select(step => step.Operand)
                .OfType<MemberReference>(),
            .. type.NestedTypes.SelectMany(Mentioned),
        ];

    private static IEnumerable<TypeReference> Parts(MemberReference member) =>
        member switch
        {
            null or GenericParameter => [],
            GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(Parts),
            TypeSpecification wrapped => Parts(wrapped.ElementType),
            TypeReference type => type.IsNested ? Parts(type.DeclaringType) : [type],
            GenericInstanceMethod generic => generic.GenericArguments.SelectMany(Parts).Concat(Parts(generic.ElementMethod)),
            MethodReference method => method
                .Parameters.Select(each => each.ParameterType)
                .Concat([method.ReturnType, method.DeclaringType])
                .SelectMany(Parts),
            FieldReference field => Parts(field.FieldType).Concat(Parts(field.DeclaringType)),
            _ => [],
        };

    private sealed record Use(string Namespace, string Type, string Used, string UsedType)
    {
        public bool Is(string user, string used) =>
            (user == Anyone || user == Namespace || user == $"{Namespace}.{Type}")
            && (used == Used || used == $"{Used}.{UsedType}");

        public override string ToString() => $"{Namespace}.{Type} uses {Used}.{UsedType}";
    }
}
