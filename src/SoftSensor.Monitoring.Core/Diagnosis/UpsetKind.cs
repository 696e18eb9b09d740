using SoftSensor.Estimation.Models;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Thresholds;

namespace SoftSensor.Monitoring.Diagnosis;

/// <summary>One thing that can upset the process, as a state of the model that is normally held at zero.</summary>
internal sealed record UpsetKind
{
    public required string Name { get; init; }

    public required string Description { get; init; }

    public required int Severity { get; init; }

    public required StateVariable Size { get; init; }

    /// <summary>The logarithmic state that takes the change over if it lasts.</summary>
    public required StateVariable Usual { get; init; }

    /// <summary>+1 where the size is a share added, and −1 where it is a share lost.</summary>
    public required int Sign { get; init; }

    /// <summary>The smallest size that is worth an alarm.</summary>
    public required double Smallest { get; init; }

    /// <summary>Evidence is weighed at no more than this size, since a glitch looks like a huge upset that has just begun.</summary>
    public required double Largest { get; init; }

    /// <summary>The time between the onsets that are tried.</summary>
    public required double SpacingMinutes { get; init; }

    /// <summary>How many of them are followed at once.</summary>
    public int Onsets { get; init; } = EvidenceThresholds.Onsets;

    /// <summary>How many times the evidence it takes that Gaussian errors would ask for.</summary>
    public double TailFactor { get; init; } = 1;

    /// <summary>How much less evidence an older onset needs, for each factor of e in its age.</summary>
    public double AgeWeight { get; init; } = EvidenceThresholds.AgeWeight;

    /// <summary>How fast the size may wander once it is free, as a standard deviation after one minute.</summary>
    public required double WanderPerRootMinute { get; init; }

    /// <summary>How long the size must stay small for the upset to be over.</summary>
    public required double OverAfterMinutes { get; init; }

    /// <summary>As another cause's message names it: "The signals would also fit …".</summary>
    public required string Phrase { get; init; }

    /// <summary>What is wrong, as a clause that follows "Since …,".</summary>
    public required string Finding { get; init; }

    /// <summary>What the size is a share of.</summary>
    public required string Measure { get; init; }

    /// <summary>A sentence with the estimates that show it now.</summary>
    public required Func<FormattableString> Showing { get; init; }

    /// <summary>What to do about the air, where no planned setpoints say it.</summary>
    public string? AirAdvice { get; init; }

    public required string Advice { get; init; }

    public required string Over { get; init; }

    /// <summary>Whether it does harm just now, whatever its size.</summary>
    public Func<bool> Matters { get; init; } = () => true;

    /// <summary>Whether it is mimicked by an NH4 probe that drifts upwards, by air whose switching is only guessed from DO, or by any rise of a DO that is the only probe.</summary>
    public bool NeedsSureWitnesses { get; init; }

    /// <summary>The tank whose air is meant, if any.</summary>
    public IAerationStatus? Tank { get; init; }
}
