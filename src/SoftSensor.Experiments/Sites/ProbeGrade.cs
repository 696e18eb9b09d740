using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Experiments.Sites;

/// <summary>
/// How far an ordinary instrument of one kind is off, apart from its lag and noise. Errors are standard deviations in the
/// model's unit. A stated accuracy, such as 5 % and 0.2 mg/L for an ion-selective probe, holds only just after a calibration.
/// </summary>
internal sealed record ProbeGrade
{
    // An optical cap fouls slowly, and is seldom calibrated.
    private static readonly ProbeGrade Oxygen = new()
    {
        GainError = 0.03,
        GainWander = 0.02,
        LowestZero = 0.04,
        HighestZero = 0.2,
        Resolution = 0.01,
        CalibrationDays = 60,
        IsCleaned = true,
    };

    // Potassium and chloride pass for the ion that is measured, and change with the sewage.
    private static readonly ProbeGrade IonSelective = new()
    {
        GainError = 0.05,
        GainWander = 0.02,
        OffsetError = 0.2,
        OffsetWander = 0.1,
        DriftPerDay = 0.02,
        Resolution = 0.1,
        CalibrationDays = 14,
        IsCleaned = true,
    };

    // Scattered light stands for solids only as well as the sludge is like that of the last calibration.
    private static readonly ProbeGrade Solids = new()
    {
        GainError = 0.06,
        GainWander = 0.03,
        Resolution = 10,
        CalibrationDays = 30,
        IsCleaned = true,
    };

    // Absorbance stands for COD no better.
    private static readonly ProbeGrade Spectrometer = new()
    {
        GainError = 0.1,
        GainWander = 0.05,
        OffsetError = 15,
        Resolution = 1,
        CalibrationDays = 30,
        IsCleaned = true,
    };

    // It calibrates itself against a standard, so its errors are small and short-lived.
    private static readonly ProbeGrade WetAnalyser = new()
    {
        GainError = 0.03,
        GainWander = 0.02,
        OffsetError = 0.02,
        Resolution = 0.01,
        CalibrationDays = 7,
        IsCleaned = true,
    };

    /// <summary>The share by which a calibration leaves the slope wrong.</summary>
    public double GainError { get; private init; }

    public double GainWander { get; private init; }

    /// <summary>What a calibration leaves the zero wrong by.</summary>
    public double OffsetError { get; private init; }

    public double OffsetWander { get; private init; }

    /// <summary>The rate at which the zero moves from one calibration to the next.</summary>
    public double DriftPerDay { get; private init; }

    /// <summary>With <see cref="HighestZero"/>, the range of what the probe shows when there is nothing to measure.</summary>
    public double LowestZero { get; private init; }

    public double HighestZero { get; private init; }

    /// <summary>The step of the readings; zero for none.</summary>
    public double Resolution { get; private init; }

    public double Ceiling { get; private init; } = double.PositiveInfinity;

    public double CalibrationDays { get; private init; } = double.PositiveInfinity;

    /// <summary>Whether the output is held while the probe is cleaned.</summary>
    public bool IsCleaned { get; private init; }

    /// <summary>Null for a signal that has no such errors.</summary>
    public static ProbeGrade? Of(SignalTarget target, LineSettings line) =>
        target switch
        {
            { Quantity: Quantity.DO } => Oxygen,

            // The output of a probe that guards the effluent is scaled for the few mg/L that matter there.
            { Quantity: Quantity.NH4, Place: Place.Tank } when line.Tanks[target.Tank].Aeration != Aeration.None =>
                IonSelective with
                {
                    Ceiling = 10,
                },
            { Quantity: Quantity.NH4 or Quantity.NO3, Place: Place.Tank } => IonSelective,
            { Quantity: Quantity.NH4 or Quantity.TKN or Quantity.PO4 } => WetAnalyser,
            { Quantity: Quantity.COD } => Spectrometer,
            { Quantity: Quantity.TSS } => Solids,
            { Quantity: Quantity.Temperature } => new() { OffsetError = 0.2, Resolution = 0.1 },
            { Quantity: Quantity.Airflow } => new() { GainError = 0.04, GainWander = 0.01 },
            { Quantity: Quantity.Flow } => new() { GainError = 0.02 },
            _ => null,
        };
}
