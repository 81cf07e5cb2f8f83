using System.Buffers.Binary;
using System.Text;

namespace SnowRadar.Formats.Products;

/// <summary>
/// A classic NetCDF file with 64-bit offsets. Values are strings, or arrays of bytes (text), ints, floats or doubles.
/// </summary>
internal sealed class NetCdfFile
{
    private const int DimensionTag = 10,
        VariableTag = 11,
        AttributeTag = 12;

    private readonly List<(
        string Name,
        string[] Dimensions,
        Func<Array> Values,
        Array Kind,
        OrderedDictionary<string, object> Attributes
    )> _variables = [];

    public OrderedDictionary<string, int> Dimensions { get; } = [];

    public OrderedDictionary<string, object> Attributes { get; } = [];

    /// <param name="values">Called when they are written, so that only one variable is in memory at a time.</param>
    public void Add<T>(string name, string[] dimensions, Func<T[]> values, OrderedDictionary<string, object> attributes) =>
        _variables.Add((name, dimensions, values, Array.Empty<T>(), attributes));

    public bool Has(string name) => Dimensions.ContainsKey(name) || _variables.Exists(variable => variable.Name == name);

    public void Write(Stream output)
    {
        // The header holds offsets that depend on its own length.
        using var measure = new MemoryStream();
        WriteHeader(measure, 0);
        WriteHeader(output, measure.Length);
        foreach (var variable in _variables)
            WriteValues(output, variable.Values());
    }

    private static (int Code, int Bytes) TypeOf(Array values) =>
        values switch
        {
            byte[] => (2, 1),
            int[] => (4, 4),
            float[] => (5, 4),
            _ => (6, 8),
        };

    private static void WriteInt(Stream output, params int[] values) => WriteValues(output, values);

    private static void WriteValues(Stream output, Array values)
    {
        int size = TypeOf(values).Bytes;
        byte[] bytes = new byte[(values.Length * size + 3) / 4 * 4];
        Buffer.BlockCopy(values, 0, bytes, 0, values.Length * size);
        for (int at = 0; size > 1 && at < bytes.Length; at += size)
            bytes.AsSpan(at, size).Reverse();
        output.Write(bytes);
    }

    private static void WriteCounted(Stream output, Array values)
    {
        WriteInt(output, values.Length);
        WriteValues(output, values);
    }

    private static void WriteAttributes(Stream output, OrderedDictionary<string, object> attributes)
    {
        WriteInt(output, attributes.Count == 0 ? 0 : AttributeTag, attributes.Count);
        foreach ((string name, object value) in attributes)
        {
            Array values = value as Array ?? Encoding.UTF8.GetBytes((string)value);
            WriteCounted(output, Encoding.UTF8.GetBytes(name));
            WriteInt(output, TypeOf(values).Code);
            WriteCounted(output, values);
        }
    }

    private void WriteHeader(Stream output, long offset)
    {
        output.Write("CDF\x02"u8);
        WriteInt(output, 0, DimensionTag, Dimensions.Count);
        foreach ((string name, int length) in Dimensions)
        {
            WriteCounted(output, Encoding.UTF8.GetBytes(name));
            WriteInt(output, length);
        }
        WriteAttributes(output, Attributes);
        WriteInt(output, VariableTag, _variables.Count);
        byte[] begin = new byte[8];
        foreach ((string name, string[] dimensions, _, Array kind, OrderedDictionary<string, object> attributes) in _variables)
        {
            int bytes = checked(
                (dimensions.Aggregate(TypeOf(kind).Bytes, (product, dimension) => product * Dimensions[dimension]) + 3) / 4 * 4
            );
            WriteCounted(output, Encoding.UTF8.GetBytes(name));
            WriteCounted(output, Array.ConvertAll(dimensions, Dimensions.IndexOf));
            WriteAttributes(output, attributes);
            WriteInt(output, TypeOf(kind).Code, bytes);
            BinaryPrimitives.WriteInt64BigEndian(begin, offset);
            output.Write(begin);
            offset += bytes;
        }
    }
}
