using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Numerics.Differentiation;
using SoftSensor.Plant.Parameters;
using SoftSensor.Process.Models;

namespace SoftSensor.LineModels.Parts;

/// <summary>How real tanks and real sludge differ from ideal ones. The tanks of a line share them.</summary>
internal sealed class PlantFactors
{
    // How far a sludge's weight per unit of COD differs among plants.
    private const double SolidsSpread = 0.12;

    // A ditch, which is the extreme, has oxygen in about half of its length.
    private const double LeastAeratedShare = 0.5;

    public PlantFactors(LineBuilder builder)
    {
        var line = builder.Line;

        // The odds keep the share within its bounds, and put it at 0.93 before any reading. It shows where DO falls faster
        // than nitrogen changes, so DO may correct it only beside a nitrogen signal.
        var anoxicOdds =
            0.15
            * builder.Factor(
                "AnoxicOdds",
                1,
                timeConstantDays: 60,
                role: builder.MeasuresNitrogen ? null : StateRole.Kinetics
            );
        AeratedShare = LeastAeratedShare + ((1 - LeastAeratedShare) / (1 + anoxicOdds));

        var isIntermittent = line.Tanks.Any(tank => tank.Aeration == Aeration.Intermittent);
        OxygenPace = builder.Factor(
            "OxygenPace",
            isIntermittent ? 0.1 : 0,
            timeConstantDays: LineBuilder.LearnedMemoryDays
        );

        // Depth raises it, and salts lower it. Only metered air can show it.
        SaturationFactor = builder.Factor("OxygenSaturation", builder.HasAirMeter ? 0.1 : 0);
        SaturationMgL =
            OxygenTransfer.SaturationMgL(builder.Celsius.Value)
            * OxygenTransfer.PressureRatio(line.AltitudeM ?? 0)
            * SaturationFactor;

        SolidsFactor = builder.Factor(
            "Solids.PerCod",
            builder.Traits.HasSludge ? SolidsSpread : 0,
            builder.SolidsLearning,
            role: StateRole.Kinetics
        );
        builder.AddMismatch(SolidsFactor);
    }

    /// <summary>
    /// The share of an aerated tank's sludge that has the oxygen which its probe shows. The rest has none: dead corners, the
    /// far side of a ditch, and the cores of flocs.
    /// </summary>
    public Term AeratedShare { get; }

    /// <summary>
    /// How much faster DO moves at its probe than the whole tank's balance says. Uptake differs along a real tank,
    /// and bubbles and blowers take time to stop.
    /// </summary>
    public Term OxygenPace { get; }

    /// <summary>The saturation over that of the textbook at this temperature and altitude.</summary>
    public Term SaturationFactor { get; }

    public Term SaturationMgL { get; }

    /// <summary>Sand, salts and precipitants make a sludge heavier or lighter than its COD says.</summary>
    public Term SolidsFactor { get; }
}
