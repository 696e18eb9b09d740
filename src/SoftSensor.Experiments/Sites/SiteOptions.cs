using SoftSensor.Process.Influents;

namespace SoftSensor.Experiments.Sites;

/// <summary>What a plant file does not say about a site. The same options and line always give the same history.</summary>
public sealed record SiteOptions
{
    public long Seed { get; init; } = 1;

    /// <summary>The time of the first readings, moved back to a whole step. The default is a Monday in May.</summary>
    public DateTime StartUtc { get; init; } = new(2025, 5, 5, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>The time between readings.</summary>
    public TimeSpan Step { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>How far each true kinetic constant, and each of the file's laboratory means, may be off.</summary>
    public double MismatchPercent { get; init; }

    public IReadOnlyList<SiteEvent> Events { get; init; } = [];

    /// <summary>Influent that replaces the generator, and with it the laboratory means, <see cref="Sewage"/> and <see cref="Catchment"/>.</summary>
    public InfluentSeries? RecordedInfluent { get; init; }

    /// <summary>The shares of the generated sewage. Its COD and ammonium come from the plant file.</summary>
    public SewageComposition Sewage { get; init; } = new();

    public Catchment Catchment { get; init; } = new();

    /// <summary>The mean dry-weather flow; when absent, the plant file's constant, or one that suits the line.</summary>
    public double? InfluentM3PerDay { get; init; }

    /// <summary>The wasting of a line whose plant file gives no constant; when absent, one that suits the line.</summary>
    internal double? WasteM3PerDay { get; init; }

    /// <summary>How long the timer of an intermittent tank leaves the air on.</summary>
    public TimeSpan AirOn { get; init; } = TimeSpan.FromMinutes(60);

    public TimeSpan AirOff { get; init; } = TimeSpan.FromMinutes(60);

    public double OxygenSetpointMgL { get; init; } = 2;

    /// <summary>Multiplies the noise of every instrument.</summary>
    public double NoiseFactor { get; init; } = 1;

    /// <summary>
    /// Gives the instruments the lasting errors of real ones: gain, offset, wander, resolution, holds, jumps at calibration,
    /// a DO reading that never reaches zero, and a ceiling on NH4. Without it they only lag and are noisy.
    /// </summary>
    public bool OrdinaryProbes { get; init; }

    /// <summary>The number of equal lags that make up a probe's response time.</summary>
    public int ProbeLags { get; init; } = 1;

    /// <summary>How long the plant runs, in dry weather, before the first readings.</summary>
    public TimeSpan WarmUp { get; init; } = TimeSpan.FromDays(35);
}
