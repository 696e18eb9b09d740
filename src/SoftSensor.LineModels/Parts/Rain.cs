namespace SoftSensor.LineModels.Parts;

/// <summary>What the weather does to the sewage.</summary>
/// <param name="SewageShare">Of the flow: 1 in dry weather.</param>
/// <param name="Wetness">How far the load is uncertain: 0 in dry weather.</param>
/// <param name="SpillShare">The share of that by which the load may be below its usual.</param>
/// <param name="FlushShare">The share by which it may be above.</param>
internal readonly record struct Rain(double SewageShare, double Wetness, double SpillShare = 1, double FlushShare = 1)
{
    /// <summary>A larger storm brings more water, but it empties the same sewer.</summary>
    public const double MostWetness = 0.6;
}
