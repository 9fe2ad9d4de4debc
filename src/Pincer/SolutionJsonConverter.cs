using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pincer;

/// <summary>
/// Lets <c>System.Text.Json</c> write a <see cref="Solution"/>, with the fields of <see cref="Solution.ToJson"/> whatever the
/// naming policy. It need not be registered, and is public for the serializer's source generator.
/// </summary>
public sealed class SolutionJsonConverter : JsonConverter<Solution>
{
    /// <summary>A solution refers to its problem, so it cannot be read back: read the JSON into a type of your own.</summary>
    /// <exception cref="NotSupportedException">Always.</exception>
    public override Solution Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("A solution can be written as JSON, but not read back.");

    /// <summary>Writes the solution as one object, indented and escaped as the writer asks.</summary>
    public override void Write(Utf8JsonWriter writer, Solution value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(value);
        using JsonDocument document = JsonDocument.Parse(value.ToJson());
        document.WriteTo(writer);
    }
}
