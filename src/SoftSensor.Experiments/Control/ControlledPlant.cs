using SoftSensor.Experiments.Bsm1;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Process.Kinetics;
using SoftSensor.Process.Simulation;
using static SoftSensor.Process.Kinetics.Asm1Parameter;

namespace SoftSensor.Experiments.Control;

/// <summary>A plant of the control benchmark: what its plant file says, and the true kinetics, which only the simulator gets.</summary>
internal sealed record ControlledPlant(LineSettings Line, Func<Asm1Parameter, double>? Kinetics = null)
{
    /// <summary>Below this KLa BSM1 charges for mixing, so no blower is turned down further while it runs.</summary>
    public const double LowestTransferPerDay = 20;

    public static ControlledPlant FiveTanks { get; } =
        new(Describe([1000, 1000, 1333, 1333, 1333], returnM3PerDay: 18446, wasteM3PerDay: 385, lowestMgL: 0.3));

    public static ControlledPlant OneTank { get; } =
        new(Describe([14000], returnM3PerDay: 18000, wasteM3PerDay: 330, lowestMgL: 0.5));

    /// <summary>Every rate and half-saturation constant is 15 % off, and the nitrifiers grow more slowly.</summary>
    public static ControlledPlant Mismatched { get; } =
        FiveTanks with
        {
            Kinetics = parameter =>
                Asm1Parameters.Default(parameter)
                * parameter switch
                {
                    NitrifierGrowth
                    or NitrifierDecay
                    or AmmoniumHalfSaturation
                    or Hydrolysis
                    or HeterotrophOxygenHalfSaturation
                    or NitrateHalfSaturation
                    or AnoxicGrowthFactor => 0.85,
                    HeterotrophGrowth
                    or HeterotrophDecay
                    or SubstrateHalfSaturation
                    or NitrifierOxygenHalfSaturation
                    or Ammonification
                    or HydrolysisHalfSaturation
                    or AnoxicHydrolysisFactor => 1.15,
                    _ => 1,
                },
        };

    public SimulatedPlant Create()
    {
        var plant = new SimulatedPlant(
            new PlantLayout([.. Line.Tanks.Select(tank => tank.VolumeM3)], 1500, 4, RecycleFrom: Line.Tanks.Count - 1),
            Kinetics
        );
        plant.Inputs.Feed(Bsm1Plant.ConstantInfluent, 0);
        plant.Inputs.ReturnSludgeM3PerDay = Constant("ReturnSludge.Flow");
        plant.Inputs.WasteSludgeM3PerDay = Constant("WasteSludge.Flow");
        foreach (var (index, tank) in Line.Tanks.Index())
        {
            plant.Inputs.OxygenTransferPerDay[index] = tank.Aeration == Aeration.None ? 0 : 240;
        }

        plant.Inoculate();
        return plant;
    }

    private static LineSettings Describe(
        double[] volumesM3,
        double returnM3PerDay,
        double wasteM3PerDay,
        double lowestMgL
    )
    {
        static SignalSettings Signal(string measures, string unit, double? responseMinutes = null) =>
            new()
            {
                Measures = measures,
                Column = measures,
                Unit = unit,
                ResponseTime = responseMinutes is { } minutes ? TimeSpan.FromMinutes(minutes) : null,
            };

        var isSeries = volumesM3.Length > 1;
        TankSettings[] tanks =
        [
            .. volumesM3.Select(
                (volumeM3, index) =>
                    new TankSettings
                    {
                        Name = $"Tank{index + 1}",
                        VolumeM3 = volumeM3,
                        Aeration =
                            !isSeries ? Aeration.Intermittent
                            : index < 2 ? Aeration.None
                            : Aeration.Continuous,
                    }
            ),
        ];
        var aerated = tanks.Where(tank => tank.Aeration != Aeration.None).Select(tank => tank.Name).ToList();
        var last = tanks[^1].Name;
        return new LineSettings
        {
            Name = "Line1",
            Tanks = tanks,
            Clarifier = new() { AreaM2 = 1500, DepthM = 4 },
            InternalRecycle = isSeries ? new() { From = last, To = tanks[0].Name } : null,
            Influent = new() { CodMgL = 381, Nh4MgL = 31.6 },
            Signals =
            [
                .. aerated.SelectMany(tank =>
                    new[] { Signal($"{tank}.DO", "mg/L", 1), Signal($"{tank}.Airflow", "Nm3/h") }
                ),
                Signal($"{last}.NO3", "mg/L", 10),
                Signal($"{last}.NH4", "mg/L", 10),
                Signal($"{last}.TSS", "mg/L", 1),
                .. isSeries ? new[] { Signal("Tank2.NO3", "mg/L", 10), Signal("InternalRecycle.Flow", "m3/d") } : [],
                Signal("Influent.Flow", "m3/d"),
                Signal("Tank1.Temperature", "degC"),
                new()
                {
                    Measures = "ReturnSludge.Flow",
                    Value = returnM3PerDay,
                    Unit = "m3/d",
                },
                new()
                {
                    Measures = "WasteSludge.Flow",
                    Value = wasteM3PerDay,
                    Unit = "m3/d",
                },
            ],
            Setpoints = new()
            {
                Every = TimeSpan.FromMinutes(15),
                Tanks =
                [
                    .. aerated.Select(tank => new TankSetpointSettings
                    {
                        Tank = tank,
                        MinimumDoMgL = lowestMgL,

                        // These plants follow from their first minute, and so have no practice of their own.
                        FallbackDoMgL = 2,
                        MinimumTransferPerDay = LowestTransferPerDay,
                        MaximumTransferPerDay = Bsm1Plant.HighestTransferPerDay,
                    }),
                ],
                InternalRecycle = isSeries
                    ? new() { MaximumM3PerDay = Bsm1Plant.HighestRecycleM3PerDay, FallbackM3PerDay = 20000 }
                    : null,
            },
        };
    }

    private double Constant(string measures) => Line.Signals.First(signal => signal.Measures == measures).Value!.Value;
}
