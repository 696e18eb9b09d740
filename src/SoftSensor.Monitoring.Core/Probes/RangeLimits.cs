using MathNet.Numerics.Distributions;
using SoftSensor.Estimation.Filters;
using SoftSensor.Monitoring.Checkpoints;
using static SoftSensor.Monitoring.Thresholds.RangeThresholds;

namespace SoftSensor.Monitoring.Probes;

/// <summary>The ends of a probe's range. A reading of zero says "this or less", and one at the ceiling "this or more".</summary>
internal sealed class RangeLimits
{
    private double _highestMgL;
    private double _previousMgL = double.NaN;
    private int _repeats;

    /// <summary>Infinite until the probe has been seen to top out.</summary>
    public double CeilingMgL { get; private set; } = double.PositiveInfinity;

    public bool IsAtCeiling => _previousMgL >= CeilingMgL;

    /// <summary>A probe that stays at an end of its range tells the same thing each time, and not that the truth is ever further beyond it.</summary>
    public bool IsOldNews => _repeats >= IndependentRepeats;

    /// <summary>+1 if the truth may lie above the last reading, −1 if below, and otherwise 0.</summary>
    public int Side =>
        _previousMgL switch
        {
            0 => -1,
            _ => IsAtCeiling ? 1 : 0,
        };

    /// <summary>
    /// The ordinary reading and noise that tell the filter as much as knowing that the truth lies beyond a limit: they give the
    /// mean and variance of the truncated normal distribution. Null if that was certain already.
    /// </summary>
    /// <param name="limitMgL">The end of the range.</param>
    /// <param name="side">+1 if the truth lies above it, and −1 if below.</param>
    /// <param name="expected">What the filter expects the probe to read.</param>
    /// <param name="noiseVariance">The probe's own noise.</param>
    public static (double Reading, double NoiseVariance)? Equivalent(
        double limitMgL,
        int side,
        Prediction expected,
        double noiseVariance
    )
    {
        var stdDev = Math.Sqrt(expected.Variance + noiseVariance);
        var shortfall = side * (limitMgL - expected.Value) / stdDev;
        if (Math.Abs(shortfall) > CertainStdDevs)
        {
            return shortfall > 0 ? (limitMgL, noiseVariance) : null;
        }

        var meanShift = Normal.PDF(0, 1, shortfall) / Normal.CDF(0, 1, -shortfall);
        var varianceShare = meanShift * (meanShift - shortfall);
        return (
            expected.Value + (side * stdDev * meanShift / varianceShare),
            (stdDev * stdDev / varianceShare) - expected.Variance
        );
    }

    /// <summary>A ceiling is a round number, higher than any reading before, at which the probe stays put.</summary>
    /// <param name="readingMgL">The reading.</param>
    /// <param name="typicalReadings">How many readings carry one value anyway, as with a deadband.</param>
    public void Add(double readingMgL, double typicalReadings)
    {
        _repeats = readingMgL == _previousMgL ? _repeats + 1 : 0;
        _previousMgL = readingMgL;
        _highestMgL = Math.Max(_highestMgL, readingMgL);
        if (readingMgL > CeilingMgL * (1 + BeyondCeiling))
        {
            CeilingMgL = double.PositiveInfinity;
        }

        if (
            _repeats >= RepeatsAtCeiling * typicalReadings
            && readingMgL >= (1 - FullScaleTolerance) * _highestMgL
            && IsFullScale(readingMgL)
        )
        {
            CeilingMgL = Math.Min(CeilingMgL, readingMgL);
        }
    }

    public void Persist(StateArchive archive)
    {
        CeilingMgL = archive.Keep("ceiling", CeilingMgL);
        _highestMgL = archive.Keep("highest", _highestMgL);
        _previousMgL = archive.Keep("previous", _previousMgL);
        _repeats = archive.Keep("repeats", _repeats);
    }

    private static bool IsFullScale(double mgL)
    {
        var leading = mgL / Math.Pow(10, Math.Floor(Math.Log10(mgL)));
        return mgL > SmallestCeilingMgL
            && Array.Exists(FullScales, round => Math.Abs((leading / round) - 1) <= FullScaleTolerance);
    }
}
