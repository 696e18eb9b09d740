using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Plant.Parameters;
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

    // Enough to leave about 1 mg/L of phosphate under ASM2d's constants.
    private const double IronPerPhosphorus = 4;

    public static (SimulatedPlant Plant, IInfluent Influent) Build(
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
        var plant = new SimulatedPlant(TrueBiology(line, options, random.Fork(0)), layout);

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
        SetPhosphorus(line, inputs, Mismatch(options, random.Fork(2)));
        plant.Inoculate();
        return (plant, influent);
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

    private static void SetPhosphorus(LineSettings line, PlantInputs inputs, double mismatch)
    {
        var statedMgL = line.Influent.ExpectedPo4MgL;
        var ammoniumMgL = inputs.InfluentMgL[Asm1Component.Ammonium];
        inputs.PhosphatePerAmmonium = ammoniumMgL > 0 ? statedMgL / mismatch / ammoniumMgL : 0;
        if (SignalTarget.DosedTank(line) is >= 0 and var tank)
        {
            inputs.IronKgPerDay[tank] = Constant(line, Quantity.MetalDose, Place.Tank)
                ?? IronPerPhosphorus * statedMgL * inputs.InfluentM3PerDay / 1000;
        }
    }

    private static double? Positive(double? value) => value > 0 ? value : null;

    private static IBiology TrueBiology(LineSettings line, SiteOptions options, SeededRandom random)
    {
        // In both models the yields and contents come last, and are as the file states them.
        double[] Draw<T>(Func<T, LineParameter> describe, Func<T, double> textbook, T firstYield)
            where T : struct, Enum
        {
            var parameters = Enum.GetValues<T>();
            var values = Array.ConvertAll(parameters, each => describe(each).GivenIn(line) ?? textbook(each));
            for (var index = 0; index < Array.IndexOf(parameters, firstYield); index++)
            {
                values[index] *= Mismatch(options, random.Fork(index));
            }

            return values;
        }

        if (line.Model == LineModel.Asm2d)
        {
            var at20Celsius = Draw(LineParameters.Of, Asm2dParameters.Default, Asm2dParameter.HeterotrophYield);
            return new Asm2dBiology(parameter => at20Celsius[(int)parameter]);
        }

        var at15Celsius = Draw(LineParameters.Of, Asm1Parameters.Default, Asm1Parameter.HeterotrophYield);
        return new Asm1Biology(parameter => at15Celsius[(int)parameter]);
    }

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
