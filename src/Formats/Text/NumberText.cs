using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace SnowRadar.Formats.Text;

/// <summary>Numbers as people and instruments write them: a point or a decimal comma, and an E or Fortran D exponent.</summary>
public static class NumberText
{
    private const int MaxLength = 400;
    private const int MaxDigits = 19;
    private const ulong LargestExactMantissa = 1UL << 53;

    private static ReadOnlySpan<double> ExactPowersOfTen =>
        [
            1e0,
            1e1,
            1e2,
            1e3,
            1e4,
            1e5,
            1e6,
            1e7,
            1e8,
            1e9,
            1e10,
            1e11,
            1e12,
            1e13,
            1e14,
            1e15,
            1e16,
            1e17,
            1e18,
            1e19,
            1e20,
            1e21,
            1e22,
        ];

    /// <returns>False unless the whole text is one finite number. Thousands separators are never accepted.</returns>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        text = text.Trim();
        if (text.Length is 0 or > MaxLength)
            return false;
        Span<byte> utf8 = stackalloc byte[Encoding.UTF8.GetMaxByteCount(text.Length)];
        int length = Encoding.UTF8.GetBytes(text, utf8);
        return Read(utf8[..length], decimalComma: true, out value) == length;
    }

    /// <summary>Reads the number that <paramref name="text"/> starts with, correctly rounded.</summary>
    /// <returns>The bytes it takes up, or 0 if there is no finite number.</returns>
    internal static int Read(ReadOnlySpan<byte> text, bool decimalComma, out double value)
    {
        value = 0;
        int at = ReadSign(text, out bool negative);
        int start = at;
        ulong mantissa = 0;
        ReadDigits(text, ref at, ref mantissa);
        int digits = at - start,
            exponent = 0;
        if (at < text.Length && (text[at] == '.' || (decimalComma && text[at] == ',')))
        {
            int fraction = ++at;
            ReadDigits(text, ref at, ref mantissa);
            digits += at - fraction;
            exponent = fraction - at;
        }
        if (digits == 0)
            return 0;

        if (at < text.Length && (text[at] | 0x20) is 'e' or 'd')
            exponent += ReadExponent(text, ref at);

        // Clinger (1990): when both factors are exact doubles, one multiplication or division rounds correctly.
        if (digits <= MaxDigits && mantissa <= LargestExactMantissa && Math.Abs(exponent) < ExactPowersOfTen.Length)
            value = exponent < 0 ? (long)mantissa / ExactPowersOfTen[-exponent] : (long)mantissa * ExactPowersOfTen[exponent];
        else if (!TryParseLong(text[start..at], out value))
            return 0;

        if (negative)
            value = -value;
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadSign(ReadOnlySpan<byte> text, out bool negative)
    {
        negative = false;
        if (text.IsEmpty)
            return 0;
        if (text[0] < 0x80)
        {
            negative = text[0] == '-';
            return negative || text[0] == '+' ? 1 : 0;
        }
        negative = text.StartsWith("−"u8);
        return negative ? "−"u8.Length : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ReadDigits(ReadOnlySpan<byte> text, ref int at, ref ulong mantissa)
    {
        int i = at;
        ulong sum = mantissa;
        for (; (uint)i < (uint)text.Length && (uint)(text[i] - '0') <= 9; i++)
            sum = sum * 10 + (uint)(text[i] - '0');
        (at, mantissa) = (i, sum);
    }

    /// <summary>Leaves <paramref name="at"/> alone if no digits follow the letter, as in "3dB".</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadExponent(ReadOnlySpan<byte> text, ref int at)
    {
        int end = at + 1;
        bool negative = end < text.Length && text[end] == '-';
        if (negative || (end < text.Length && text[end] == '+'))
            end++;
        int first = end,
            size = 0;
        for (; end < text.Length && (uint)(text[end] - '0') <= 9; end++)
            size = Math.Min(size * 10 + text[end] - '0', 100_000);
        if (end > first)
            at = end;
        return negative ? -size : size;
    }

    private static bool TryParseLong(ReadOnlySpan<byte> text, out double value)
    {
        value = 0;
        if (text.Length > MaxLength)
            return false;
        Span<byte> plain = stackalloc byte[text.Length];
        for (int i = 0; i < text.Length; i++)
            plain[i] = text[i] switch
            {
                (byte)',' => (byte)'.',
                (byte)'d' or (byte)'D' => (byte)'e',
                _ => text[i],
            };
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }
}
