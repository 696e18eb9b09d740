using SoftSensor.Estimation.Models;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Numerics.Differentiation;
using SoftSensor.Plant.Quantities;

namespace SoftSensor.LineModels.Parts;

/// <summary>A probe or a laboratory series as the model sees it.</summary>
/// <param name="Name">Its name within the line, such as Tank1.NH4, Tank1.NH4.Probe2 or Tank1.NH4.Lab.</param>
/// <param name="Signal">Its position among the line's signals.</param>
/// <param name="Target">What it measures.</param>
/// <param name="Measurement">Its position among the model's measurements.</param>
internal sealed record ProbeEquations(string Name, int Signal, SignalTarget Target, int Measurement)
{
    // The mean age of the water in a daily composite sample.
    private const double RecentMeanDays = 0.5;

    /// <summary>The states that delay or average its reading, if any.</summary>
    public IReadOnlyList<StateVariable> Lags { get; init; } = [];

    /// <summary>How many times its real noise variance the filter assumes.</summary>
    public double NoiseFactor { get; init; } = 1;

    /// <summary>In logarithms, where the data could show it.</summary>
    public StateVariable? Gain { get; init; }

    public StateVariable? Zero { get; init; }

    /// <summary>No concentration is negative, so the zero is no higher than the lowest that the probe has lately read.</summary>
    public InputVariable? HighestZero { get; init; }

    public StateVariable? Wander { get; init; }

    /// <summary>For a laboratory series, the measurement of the last day's mean, through which composite and late results correct the filter.</summary>
    public int? RecentMean { get; init; }

    /// <param name="builder">The line's model so far.</param>
    /// <param name="signal">The signal's position.</param>
    /// <param name="target">What it measures.</param>
    /// <param name="modelledMgL">That quantity in the model's balances.</param>
    /// <param name="unexplainedMgL">What the balances leave out of it. It may be negative, and so passes no lag.</param>
    /// <param name="moves">1, or 0 while the quantity is no state of the filter.</param>
    public static ProbeEquations Add(
        LineBuilder builder,
        int signal,
        SignalTarget target,
        Term modelledMgL,
        Term unexplainedMgL,
        Term moves
    )
    {
        var trueMgL = modelledMgL + unexplainedMgL;
        var settings = builder.Line.Signals[signal];
        var name = SignalNames.Of(builder.Line, signal);
        if (settings.Lab)
        {
            var mean = builder.Add($"{name}.RecentMean", LineBuilder.Solute(1, tolerance: 1));
            mean.RatePerDay = (modelledMgL - mean.Value) / RecentMeanDays;
            return new(name, signal, target, builder.Model.AddMeasurement(trueMgL))
            {
                Lags = [mean],
                RecentMean = builder.Model.AddMeasurement(mean.Value),
            };
        }

        var lags = AddLags(builder, name, target.Quantity, settings.ResponseTime, modelledMgL, moves);
        var errors = target.Quantity.Probe().Errors;

        // Only a second opinion shows a gain. Learned from the kinetics, it ends further from the truth than it began, so it then only widens the band.
        var isChecked =
            builder.Line.Signals.Count(other => SignalTarget.Parse(other.Measures, builder.Line) == target) > 1;
        var gain =
            isChecked || target.Quantity.Probe().ShowsOwnGain || target.Place == Place.Influent
                ? builder.Wandering($"{name}.Gain", errors.Gain, errors.CalibrationDays)
                : null;

        // The four-state model is too coarse near zero to tell a nitrogen probe's error from its own.
        var learnsZero = builder.Traits.HasSludge || target.Quantity == Quantity.DO;
        var zero =
            errors.ZeroMgL > 0
                ? builder.Add($"{name}.Zero", errors.ZeroPrior with { Learning = learnsZero ? 1 : 0 })
                : null;
        var highestZero = zero is null ? null : builder.Model.AddInput();
        var zeroMgL = zero is null ? 0 : Term.Min(zero.Value, highestZero!.Value);
        var wander = builder.Swing($"{name}.Wander", errors.WanderMgL, ProbeErrors.WanderDays, double.PositiveInfinity);
        var delayedMgL = lags is [.., var last] ? last.Value + unexplainedMgL : trueMgL;
        var shownMgL = (Term.Exp(gain?.Value ?? 0) * delayedMgL) + zeroMgL + wander.Value;

        return new(name, signal, target, builder.Model.AddMeasurement(shownMgL))
        {
            Lags = lags,
            NoiseFactor = errors.NoiseFactor,
            Gain = gain,
            Zero = zero,
            HighestZero = highestZero,
            Wander = wander,
        };
    }

    /// <summary>Whether a state's name is that of one of a probe's own, and not of the quantity's or of a second probe's.</summary>
    public static bool Owns(string probe, string state) =>
        state.StartsWith($"{probe}.", StringComparison.Ordinal)
        && state[(probe.Length + 1)..] is "Gain" or "Zero" or "Wander" or "Speed" or "Lag1" or "Lag2" or "RecentMean";

    private static List<StateVariable> AddLags(
        LineBuilder builder,
        string name,
        Quantity quantity,
        TimeSpan? responseTime,
        Term mgL,
        Term moves
    )
    {
        var probe = quantity.Probe();
        var stages = probe.LagStages;
        if (stages == 0 || responseTime is not { TotalDays: > 0 and var responseDays })
        {
            return [];
        }

        // One stage reaches 90 % after 2.3 time constants, and two equal stages after 3.89.
        var timeConstants = stages == 1 ? 2.3 : 3.89;
        var speed = builder.Factor(name + ".Speed", probe.SpeedSpread, timeConstantDays: LineBuilder.LearnedMemoryDays);
        var perDay = timeConstants / responseDays * speed;
        List<StateVariable> lags = [];
        for (var stage = 1; stage <= stages; stage++)
        {
            var lag = builder.Add($"{name}.Lag{stage}", LineBuilder.Solute(1));
            lag.RatePerDay = perDay * (mgL - lag.Value) * moves;
            lags.Add(lag);
            mgL = lag.Value;
        }

        return lags;
    }
}
