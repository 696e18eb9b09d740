using System.Text.Json;
using System.Text.Json.Serialization;

namespace SoftSensor.Server.Storage;

/// <summary>A laboratory result, as JSON in the database. Its property names are part of the format.</summary>
/// <param name="Id">Unique in the plant.</param>
/// <param name="Line">The line's name.</param>
/// <param name="Measures">Within the line, such as Tank1.TSS.</param>
/// <param name="SampleTime">For a composite, its end.</param>
/// <param name="MgL">What the laboratory found.</param>
/// <param name="EnterTime">When the service got it.</param>
internal sealed partial record LabResult(
    string Id,
    string Line,
    string Measures,
    DateTime SampleTime,
    double MgL,
    DateTime EnterTime
)
{
    public TimeSpan? Composite { get; init; }

    /// <summary>Null for a result that came from the line's source.</summary>
    public string? EnteredBy { get; init; }

    public string? Comment { get; init; }

    /// <summary>What was estimated for the sample before the result was known, if anything was.</summary>
    public double? EstimateMgL { get; init; }

    /// <summary>Of that estimate and the analysis together.</summary>
    public double? StdDevMgL { get; init; }

    public string? WithdrawnBy { get; init; }

    public DateTime? WithdrawTime { get; init; }

    /// <summary>Whether the plant file had a laboratory signal for it, through which it corrects the estimates.</summary>
    public bool Corrects { get; init; }

    /// <summary>Whether the line has had it, and has not yet been told of any withdrawal.</summary>
    public bool IsWithLine { get; init; }

    [JsonIgnore]
    public bool IsWithdrawn => WithdrawnBy is not null;

    public static LabResult FromJson(string json) => JsonSerializer.Deserialize(json, LabJson.Default.LabResult)!;

    public string ToJson() => JsonSerializer.Serialize(this, LabJson.Default.LabResult);

    [JsonSerializable(typeof(LabResult))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    private sealed partial class LabJson : JsonSerializerContext;
}
