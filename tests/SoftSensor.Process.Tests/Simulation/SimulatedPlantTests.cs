using SoftSensor.Process.Influents;
using SoftSensor.Process.Kinetics;
using SoftSensor.Process.Randomness;
using SoftSensor.Process.Simulation;
using static SoftSensor.Process.Kinetics.Asm1Component;

namespace SoftSensor.Process.Tests.Simulation;

public sealed class SimulatedPlantTests
{
    private const double Minute = 1.0 / 1440;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void What_does_not_react_is_accounted_for_through_tanks_recycles_and_clarifier(int seed)
    {
        var plant = RandomPlant(seed, parameter =>
            parameter
                is Asm1Parameter.HeterotrophGrowth
                    or Asm1Parameter.HeterotrophDecay
                    or Asm1Parameter.NitrifierGrowth
                    or Asm1Parameter.NitrifierDecay
                    or Asm1Parameter.Hydrolysis
                ? 0
                : Asm1Parameters.Default(parameter)
        );
        var inputs = plant.Inputs;
        plant.Advance(0.1);
        inputs.InfluentM3PerDay *= 2;
        var fedKgPerDay = inputs.InfluentM3PerDay * plant.Biology.SolidsMgL(inputs.InfluentMgL) / 1000;
        var expectedKg = plant.TankSolidsKg + plant.ClarifierSolidsKg;

        for (var step = 0; step < 1440; step++)
        {
            var lostBefore = plant.WastedSolidsKgPerDay + plant.EscapedSolidsKgPerDay;
            plant.Advance(Minute);
            expectedKg +=
                Minute * (fedKgPerDay - ((lostBefore + plant.WastedSolidsKgPerDay + plant.EscapedSolidsKgPerDay) / 2));
        }

        Assert.Equal(expectedKg, plant.TankSolidsKg + plant.ClarifierSolidsKg, 1e-5 * fedKgPerDay);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    public void At_steady_state_the_cod_that_disappears_is_the_oxygen_that_was_used(int seed)
    {
        var plant = Settled(RandomPlant(seed));

        var nitrogenGas = Removed(plant, Nitrogen);
        var demand = Removed(plant, liquor => liquor[..Oxygen].Sum() - (4.57 * liquor[Nitrate])) + (1.71 * nitrogenGas);
        var breathed = Enumerable
            .Range(0, plant.TankCount)
            .Sum(tank => plant.Layout.VolumesM3[tank] * plant.OxygenUptakePerDay(tank));
        Assert.Equal(1, breathed / demand, 2e-3);
    }

    [Theory]
    [InlineData(11)]
    [InlineData(12)]
    [InlineData(14)]
    public void Without_denitrification_all_nitrogen_leaves_with_the_water_and_the_sludge(int seed)
    {
        var plant = Settled(
            RandomPlant(seed, parameter =>
                parameter == Asm1Parameter.AnoxicGrowthFactor ? 0 : Asm1Parameters.Default(parameter)
            )
        );

        Assert.True(plant.Tank(plant.TankCount - 1)[Nitrate] > 10);
        Assert.Equal(
            0,
            Removed(plant, Nitrogen) / (plant.Inputs.InfluentM3PerDay * Nitrogen(plant.Inputs.InfluentMgL)),
            1e-4
        );
    }

    [Theory]
    [InlineData(15)]
    [InlineData(16)]
    [InlineData(17)]
    public void The_charge_of_the_influent_spreads_through_every_tank_unchanged_by_any_reaction(int seed)
    {
        static double Charge(ReadOnlySpan<double> liquor) =>
            ((liquor[Ammonium] - liquor[Nitrate]) / 14) - liquor[Alkalinity];

        var plant = RandomPlant(seed);
        plant.Inputs.InfluentMgL[Alkalinity] += 2;

        plant.Advance(15);

        Assert.All(Enumerable.Range(0, plant.TankCount), tank =>
            Assert.Equal(Charge(plant.Inputs.InfluentMgL), Charge(plant.Tank(tank)), 1e-4)
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void At_steady_state_all_phosphorus_and_iron_leave_with_the_water_and_the_sludge(double ironKgPerDay)
    {
        static double Phosphorus(ReadOnlySpan<double> liquor) =>
            liquor[Asm2dComponent.Phosphate]
            + (0.01 * (liquor[ReadySubstrate] + liquor[SlowSubstrate] + liquor[ParticulateInert]))
            + (0.02 * (liquor[Heterotrophs] + liquor[Nitrifiers]))
            + (liquor[Asm2dComponent.MetalPhosphate] / 4.87);
        static double Iron(ReadOnlySpan<double> liquor) =>
            (liquor[Asm2dComponent.MetalHydroxide] * 55.85 / 106.87)
            + (liquor[Asm2dComponent.MetalPhosphate] * 55.85 / 150.82);

        var plant = new SimulatedPlant(
            new Asm2dBiology(Asm2dParameters.Default),
            new PlantLayout([3000, 7000], 1500, 4)
        );
        var inputs = plant.Inputs;
        new SewageComposition().Fill(inputs.InfluentMgL);
        inputs.InfluentM3PerDay = inputs.ReturnSludgeM3PerDay = 18000;
        inputs.WasteSludgeM3PerDay = 600;
        inputs.OxygenTransferPerDay[1] = 200;
        inputs.PhosphatePerAmmonium = 0.16;
        inputs.IronKgPerDay[1] = ironKgPerDay;
        plant.Inoculate();

        plant.Advance(100);

        var sewage = new double[Asm2dComponent.Count];
        var effluent = new double[Asm2dComponent.Count];
        var wasted = new double[Asm2dComponent.Count];
        plant.Biology.Prepare(inputs, sewage);
        plant.Effluent(effluent);
        plant.Underflow(wasted);
        var lostPhosphorus = (17400 * Phosphorus(effluent)) + (600 * Phosphorus(wasted));
        var lostIronKgPerDay = ((17400 * Iron(effluent)) + (600 * Iron(wasted))) / 1000;
        Assert.Equal(1, lostPhosphorus / (18000 * Phosphorus(sewage)), 2e-3);
        Assert.Equal(ironKgPerDay, lostIronKgPerDay, 1.0);
        Assert.Equal(ironKgPerDay > 0, effluent[Asm2dComponent.Phosphate] < 2);
    }

    [Fact]
    public void The_callers_step_does_not_change_the_result()
    {
        SimulatedPlant coarse = RandomPlant(8),
            fine = RandomPlant(8);

        coarse.Advance(120 * Minute);
        for (var second = 0; second < 7200; second++)
        {
            fine.Advance(Minute / 60);
        }

        Assert.All(fine.State.ToArray().Zip(coarse.State.ToArray()), pair =>
            Assert.Equal(pair.First, pair.Second, 2e-3 * (1 + pair.First))
        );
    }

    [Fact]
    public void Clean_water_takes_up_oxygen_as_the_transfer_equation_says()
    {
        var plant = new SimulatedPlant(new PlantLayout([1000], 100, 4));
        plant.Inputs.OxygenTransferPerDay[0] = 100;
        plant.Inputs.Celsius = 25;

        plant.Advance(0.01);

        // Tables give 8.26 mg/L at saturation at 25 °C, against 10.08 at 15 °C.
        Assert.Equal(8 * 8.26 / 10.08 * (1 - Math.Exp(-Math.Pow(1.024, 10))), plant.Tank(0)[Oxygen], 0.03);
    }

    [Fact]
    public void An_overloaded_plant_loses_its_sludge_and_stays_sound()
    {
        var plant = RandomPlant(9);
        plant.Inputs.InfluentM3PerDay *= 8;
        plant.Inputs.InfluentMgL[ReadySubstrate] *= 10;
        plant.Inputs.Celsius = 35;

        // The clarifier stores the first day's surplus, before its blanket reaches the weir.
        plant.Advance(3);

        Assert.InRange(plant.ClarifierSolidsMgL[0], 100, 5000);
        Assert.All(plant.State.ToArray(), value => Assert.InRange(value, -0.01, 30000));
    }

    [Fact]
    public void An_input_that_is_not_a_number_is_an_error_and_leaves_the_state_alone()
    {
        var plant = RandomPlant(10);
        var before = plant.State.ToArray();
        plant.Inputs.OxygenTransferPerDay[0] = double.NaN;

        Assert.Throws<ArithmeticException>(() => plant.Advance(Minute));
        Assert.Equal(before, plant.State.ToArray());
    }

    private static double Nitrogen(double[] liquor) =>
        liquor[Nitrate..Alkalinity].Sum()
        + (0.08 * (liquor[Heterotrophs] + liquor[Nitrifiers]))
        + (0.06 * liquor[DecayProducts]);

    private static double Removed(SimulatedPlant plant, Func<double[], double> content)
    {
        var inputs = plant.Inputs;
        double[] effluent = new double[Count],
            waste = new double[Count];
        plant.Effluent(effluent);
        plant.Underflow(waste);
        return (inputs.InfluentM3PerDay * content(inputs.InfluentMgL))
            - (inputs.EffluentM3PerDay * content(effluent))
            - (inputs.WasteSludgeM3PerDay * content(waste));
    }

    private static SimulatedPlant Settled(SimulatedPlant plant)
    {
        plant.Advance(120);
        plant.Advance(Minute / 60);
        return plant;
    }

    private static SimulatedPlant RandomPlant(int seed, Func<Asm1Parameter, double>? parameters = null)
    {
        var random = new SeededRandom(seed);
        var tanks = 1 + (seed % 4);
        double[] volumes = [.. Enumerable.Range(0, tanks).Select(_ => random.Between(5000, 8000) / tanks)];
        var plant = new SimulatedPlant(
            new PlantLayout(
                volumes,
                random.Between(1200, 2000),
                4,
                random.Whole(tanks / 2, tanks - 1),
                random.Whole(0, (tanks - 1) / 2)
            ),
            parameters
        );
        var inputs = plant.Inputs;
        new SewageComposition().Fill(inputs.InfluentMgL);
        inputs.InfluentM3PerDay = random.Between(12000, 18000);
        inputs.ReturnSludgeM3PerDay = random.Between(12000, 20000);
        inputs.WasteSludgeM3PerDay = random.Between(350, 450);
        inputs.InternalRecycleM3PerDay = random.Between(20000, 60000);
        inputs.Celsius = random.Between(16, 22);
        inputs.OxygenTransferPerDay.AsSpan(tanks / 3).Fill(random.Between(170, 250));
        plant.Inoculate();
        return plant;
    }
}
