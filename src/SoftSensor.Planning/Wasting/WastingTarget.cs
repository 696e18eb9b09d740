using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Diagnosis;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Thresholds;
using SoftSensor.Planning.Operation;

namespace SoftSensor.Planning.Wasting;

/// <summary>The most wasting that leaves enough nitrifiers for the peaks to come, within the limits on solids.</summary>
internal sealed class WastingTarget(
    ITickResult line,
    LineOperation operation,
    SetpointSettings settings,
    WasteSetpointSettings wasting
)
{
    // A season cools the water more slowly, and one cold rain should not be carried on for ten days.
    private const double FastestCoolingPerDay = 0.25;

    // Keeps a logarithm of ammonium finite.
    private const double TraceMgL = 0.1;

    private readonly CapacityOutlook _outlook = new(line);
    private double _firstSolidsMgL = double.NaN;

    public void Add(double days) => _outlook.Add(days);

    public void Persist(StateArchive archive)
    {
        _firstSolidsMgL = archive.Keep("firstSolids", _firstSolidsMgL);
        _outlook.Persist(archive.Under("outlook"));
    }

    /// <summary>The wasting that just keeps the limits, by a straight line through the outlooks for two flows. Null if the model fails.</summary>
    public double? Find(double fromM3PerDay, double toM3PerDay)
    {
        if (Ahead(fromM3PerDay) is not { } least || Ahead(toM3PerDay) is not { } most)
        {
            return null;
        }

        if (double.IsNaN(_firstSolidsMgL))
        {
            _firstSolidsMgL = line.Filter.Output(
                line.Equations.OutputOf(line.Equations.Tanks.Count - 1, nameof(Quantity.TSS))
            );
        }

        // Too many solids lose the sludge over the weir, and the nitrifiers with it. So that limit comes first.
        var mostSolidsMgL = wasting.MaximumMlssMgL
            ?? Math.Max(WasteSetpointSettings.UsualMaximumMlssMgL, _firstSolidsMgL);
        var forAmmonium = ShareUntil(Headroom(least.PeakMgL), Headroom(most.PeakMgL));
        var forLeastSolids = ShareUntil(
            least.SolidsMgL - wasting.MinimumMlssMgL,
            most.SolidsMgL - wasting.MinimumMlssMgL
        );
        var forMostSolids = ShareUntil(least.SolidsMgL - mostSolidsMgL, most.SolidsMgL - mostSolidsMgL);
        return double.Lerp(fromM3PerDay, toM3PerDay, Math.Max(forMostSolids, Math.Min(forAmmonium, forLeastSolids)));
    }

    /// <summary>Where a quantity that falls from 0 to 1 reaches zero. One that does not fall gives a long way up or down, by its sign.</summary>
    private static double ShareUntil(double atStart, double atEnd) => atStart / Math.Max(atStart - atEnd, 1e-9);

    /// <summary>In logarithms, because the peak grows ever faster as nitrifiers are lost.</summary>
    private double Headroom(double peakMgL) => Math.Log((settings.Nh4LimitMgL + TraceMgL) / (peakMgL + TraceMgL));

    /// <summary>The highest peak of the outlook's last week, and the solids at its end. Warming is not counted on.</summary>
    private (double PeakMgL, double SolidsMgL)? Ahead(double wasteM3PerDay)
    {
        var equations = line.Equations;
        var fallback = operation.Capture().Practice.Complete(equations.Line, settings);
        var premises = new Premises(wasteM3PerDay, Math.Clamp(_outlook.Celsius.PerDay, -FastestCoolingPerDay, 0))
        {
            GrowthShare = 1 / (1 + (wasting.MarginPercent / 100)),
            LeastOxygenMgL = tank => fallback.Of(equations.Line.Tanks[tank].Name).FallbackDoMgL ?? 0,
        };
        var days = _outlook.Run(premises);
        return days.Count < CapacityThresholds.HorizonDays
            ? null
            : (days.TakeLast(CapacityThresholds.PeakDays).Max(day => day.EffluentPeakMgL), days[^1].SolidsMgL);
    }
}
