using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Process.Influents;
using SoftSensor.Process.Kinetics;
using SoftSensor.Process.Randomness;
using SoftSensor.Process.Simulation;

namespace SoftSensor.Experiments.Sites;

/// <summary>Turns a plant file's line into a true plant and its sewer, with ordinary design values wherever the file is silent.</summary>
internal static class SiteDesign
{
    private const double SurfaceLoadMPerDay = 12;
    private const double RecyclePerInfluent = 3;

    // Enough to denitrify about 5 mg/L of nitrate.
    private const double DosedCodMgL = 25;

    public static (SimulatedPlant Plant, IInfluent Influent, double[] Parameters) Build(
        LineSettings line,
        SiteOptions options,
        DateTime startUtc,
        SeededRandom random
    )
    {
        var volumeM3 = line.Tanks.Sum(tank => tank.VolumeM3);
        var (retentionDays, sludgeAgeDays) = line.Tanks.Any(tank => tank.Aeration == Aeration.Intermittent)
            ? (0.75, 20)
            : (0.42, 12);
        var returned = Constant(line, Quantity.Flow, Place.ReturnSludge);
        var composition = new double[Asm1Component.Count];
        var flow = options.RecordedInfluent is { } recorded
            ? Mean(recorded, composition)
            : options.InfluentM3PerDay
                ?? Positive(Constant(line, Quantity.Flow, Place.Influent))
                ?? Positive(returned)
                ?? volumeM3 / retentionDays;

        var layout = new PlantLayout(
            [.. line.Tanks.Select(tank => tank.VolumeM3)],
            line.Clarifier?.AreaM2 ?? flow / SurfaceLoadMPerDay,
            line.Clarifier?.DepthM ?? ClarifierSettings.UsualDepthM
        )
        {
            Pipework = LinePipework.Of(line),
            AltitudeM = line.AltitudeM ?? 0,
        };
        var parameters = TrueParameters(line, options, random.Fork(0));
        var plant = new SimulatedPlant(layout, parameter => parameters[(int)parameter]);

        var inputs = plant.Inputs;
        var influent = (IInfluent?)options.RecordedInfluent
            ?? Generator(line, options, flow, startUtc, random.Fork(1), composition);
        inputs.Feed(influent, -options.WarmUp.TotalDays);
        composition.CopyTo(inputs.InfluentMgL, 0);
        inputs.InfluentM3PerDay = flow;
        inputs.ReturnSludgeM3PerDay = returned ?? flow;
        inputs.WasteSludgeM3PerDay = Constant(line, Quantity.Flow, Place.WasteSludge)
            ?? options.WasteM3PerDay
            ?? (
                line.WasteFrom is null
                    ? volumeM3 / sludgeAgeDays * inputs.ReturnSludgeM3PerDay / (flow + inputs.ReturnSludgeM3PerDay)
                    : volumeM3 / sludgeAgeDays
            );
        inputs.InternalRecycleM3PerDay = line.InternalRecycle is null
            ? 0
            : Constant(line, Quantity.Flow, Place.InternalRecycle) ?? RecyclePerInfluent * flow;
        SetTankPumps(line, inputs);
        plant.Inoculate();
        return (plant, influent, parameters);
    }

    /// <summary>The constant that the file gives for a quantity, in the model's unit.</summary>
    public static double? Constant(LineSettings line, Quantity quantity, Place place, int? tank = null) =>
        line
            .Signals.Where(signal =>
                signal.Value is not null
                && SignalTarget.Parse(signal.Measures, line) is { } target
                && (target.Quantity, target.Place) == (quantity, place)
                && (tank is null || target.Tank == tank)
            )
            .Select(signal =>
                UnitConversion
                    .Find(quantity, signal.Unit)
                    ?.ToModel((signal.Value.GetValueOrDefault() * signal.Scale) + signal.Offset)
            )
            .FirstOrDefault();

    private static void SetTankPumps(LineSettings line, PlantInputs inputs)
    {
        foreach (var (index, recycle) in LinePipework.RecycleFlows(line).Index().Skip(1))
        {
            inputs.RecyclesM3PerDay[index] = Constant(line, Quantity.RecycleFlow, Place.Tank, recycle.Tank)
                ?? inputs.InfluentM3PerDay;
        }

        var targets = line.Signals.Select(signal => SignalTarget.Parse(signal.Measures, line)).OfType<SignalTarget>();
        foreach (var dose in targets.Where(target => target.Quantity == Quantity.CarbonDose))
        {
            inputs.CarbonKgPerDay[dose.Tank] = Constant(line, Quantity.CarbonDose, Place.Tank, dose.Tank)
                ?? DosedCodMgL * inputs.InfluentM3PerDay / 1000;
        }
    }

    private static double? Positive(double? value) => value > 0 ? value : null;

    private static double[] TrueParameters(LineSettings line, SiteOptions options, SeededRandom random) =>
        [
            .. Enum.GetValues<Asm1Parameter>()
                .Select(parameter =>
                {
                    var stated = line
                        .Parameters.Where(entry =>
                            string.Equals(entry.Key, parameter.ToString(), StringComparison.OrdinalIgnoreCase)
                        )
                        .Select(entry => entry.Value)
                        .DefaultIfEmpty(Asm1Parameters.Default(parameter))
                        .First();
                    var isKinetic = parameter < Asm1Parameter.HeterotrophYield;
                    return isKinetic ? stated * Mismatch(options, random.Fork((int)parameter)) : stated;
                }),
        ];

    public static double Mismatch(SiteOptions options, SeededRandom random) =>
        1 + (random.Between(-1, 1) * options.MismatchPercent / 100);

    private static InfluentGenerator Generator(
        LineSettings line,
        SiteOptions options,
        double flow,
        DateTime startUtc,
        SeededRandom random,
        double[] composition
    )
    {
        var sewage = options.Sewage with
        {
            CodMgL = line.Influent.CodMgL / Mismatch(options, random.Fork(0)),
            Nh4MgL = line.Influent.Nh4MgL / Mismatch(options, random.Fork(1)),
        };
        sewage.Fill(composition);
        return new InfluentGenerator(flow, sewage, options.Catchment, startUtc, random.Fork(2));
    }

    /// <summary>Returns a record's mean flow, and writes its flow-weighted composition.</summary>
    private static double Mean(InfluentSeries series, double[] composition)
    {
        const int Samples = 2003;
        var sample = new double[Asm1Component.Count];
        var total = 0.0;
        for (var index = 0; index < Samples; index++)
        {
            var flow = series.Sample(series.PeriodDays * index / Samples, sample).FlowM3PerDay;
            total += flow;
            for (var component = 0; component < sample.Length && total > 0; component++)
            {
                composition[component] += flow / total * (sample[component] - composition[component]);
            }
        }

        return total / Samples;
    }
}
