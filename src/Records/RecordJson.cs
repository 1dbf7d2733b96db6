using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;

namespace LoopBench.Records;

/// <summary>How stored data is written: snake_case, with each quantity a number whose key ends in its unit.</summary>
internal static class RecordJson
{
    public const int MostBytes = 1 << 30;

    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            AllowOutOfOrderMetadataProperties = true,
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
            Converters =
            {
                new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
                new QuantityConverters(),
                new ComplexConverter(),
            },
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { AppendUnits } },
        };

    /// <summary>As they would be stored, since records compare their lists by reference.</summary>
    public static bool AreTheSame<T>(T one, T other) =>
        JsonSerializer.Serialize(one, Options) == JsonSerializer.Serialize(other, Options);

    /// <summary>Reads a versioned file, refusing one from a later release before trying to understand it.</summary>
    public static T Read<T>(ReadOnlyMemory<byte> json, string path, int newestVersion)
    {
        try
        {
            json = json.Span.StartsWith("\uFEFF"u8) ? json[3..] : json;
            if (JsonSerializer.Deserialize<Versioned>(json.Span, Options)?.Version > newestVersion)
                throw new InputException($"{path}: It was written by a later LoopBench. Update this one to open it.");
            return JsonSerializer.Deserialize<T>(json.Span, Options) ?? throw new JsonException("It holds null.");
        }
        catch (Exception e) when (e is JsonException or NotSupportedException or InvalidOperationException)
        {
            throw new InputException(
                $"{path}: It is damaged, or is another kind of file "
                    + $"({UserText.Brief(e.Message, 160)}). Restore it from a copy."
            );
        }
    }

    public static byte[] Bytes(string path) =>
        new FileInfo(path).Length <= MostBytes
            ? File.ReadAllBytes(path)
            : throw new InputException(
                Invariant(
                    $"{path}: It is over {MostBytes >> 20} MB, which is the limit. Check that it is the right file."
                )
            );

    private static void AppendUnits(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            if (
                Dimension.Of(Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType) is
                { } dimension
            )
                property.Name += $"_{dimension.JsonSuffix}";
            if (property.Name == "frequencies_hz")
                property.CustomConverter = new AxisConverter();
        }
    }

    private sealed record Versioned(int Version);

    private sealed class QuantityConverters : JsonConverterFactory
    {
        public override bool CanConvert(Type typeToConvert) => Dimension.Of(typeToConvert) is not null;

        public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            (JsonConverter)Activator.CreateInstance(typeof(QuantityConverter<>).MakeGenericType(typeToConvert))!;
    }

    private sealed class QuantityConverter<T> : JsonConverter<T>
        where T : IQuantity
    {
        private readonly Dimension _dimension = Dimension.Of(typeof(T))!;

        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            (T)_dimension.Create(JsonSerializer.Deserialize<double>(ref reader, options));

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value.Magnitude, options);
    }

    /// <summary>An analyzer's axis is evenly spaced, to the hertz, so its ends and its count say it all.</summary>
    private sealed class AxisConverter : JsonConverter<double[]>
    {
        public override double[]? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.StartObject
                ? JsonSerializer.Deserialize<Even>(ref reader, options) is { Count: > 0 and <= 2_000_000 } even
                    ? Series.WholeHertz(even.From, even.To, even.Count)
                    : throw new JsonException("An axis has no points, or too many.")
                : JsonSerializer.Deserialize<double[]>(ref reader, options);

        public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options)
        {
            if (value.Length > 3 && value.AsSpan().SequenceEqual(Series.WholeHertz(value[0], value[^1], value.Length)))
                JsonSerializer.Serialize(writer, new Even(value[0], value[^1], value.Length), options);
            else
                JsonSerializer.Serialize(writer, value, options);
        }

        private sealed record Even(double From, double To, int Count);
    }

    private sealed class ComplexConverter : JsonConverter<Complex>
    {
        public override Complex Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<double[]>(ref reader, options) is [var real, var imaginary]
                ? new Complex(real, imaginary)
                : throw new JsonException("A complex number needs two parts.");

        public override void Write(Utf8JsonWriter writer, Complex value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize<double[]>(writer, [value.Real, value.Imaginary], options);
    }
}
