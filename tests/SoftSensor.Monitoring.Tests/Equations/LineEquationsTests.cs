using SoftSensor.LineModels.Lines;
using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Tracking;
using SoftSensor.Numerics.Differentiation;
using static SoftSensor.Process.Kinetics.Asm1Component;

namespace SoftSensor.Monitoring.Tests.Equations;

public sealed class LineEquationsTests
{
    [Theory]
    [InlineData(LineModel.Asm1, 1)]
    [InlineData(LineModel.Asm1, 3)]
    [InlineData(LineModel.Reduced, 1)]
    public void Jacobians_match_finite_differences_at_random_states(LineModel kind, int tanks)
    {
        var (equations, inputs) = Build(kind, tanks);
        var random = new Random(tanks);
        for (var trial = 0; trial < 5; trial++)
        {
            var state = Draw(equations, random);
            foreach (
                var function in equations
                    .Model.Measurements.Append(equations.Model.Rates)
                    .Append(equations.Model.Outputs)
            )
            {
                AssertJacobian(function, state, inputs);
            }
        }
    }

    [Fact]
    public void With_no_flow_in_or_out_a_line_keeps_its_nitrogen_while_it_is_aerated()
    {
        var (equations, inputs) = Build(LineModel.Asm1, 3);
        foreach (
            var flow in new[] { equations.Flows.Influent, equations.Flows.ReturnSludge, equations.Flows.WasteSludge }
        )
        {
            inputs[flow.Index] = 0;
        }

        var random = new Random(7);
        var rates = new double[equations.Model.DynamicCount];
        for (var trial = 0; trial < 20; trial++)
        {
            // So much oxygen, everywhere, that nothing denitrifies; the recycle still mixes the tanks.
            var state = Draw(equations, random);
            equations.Tanks.ToList().ForEach(tank => state[tank[Oxygen].Index] = 1e12);
            state[equations.Model.States.Single(unknown => unknown.Name == "AnoxicOdds").Index] = -100;
            equations.Model.Rates.Evaluate(state, inputs, rates);

            var gramsPerDay = equations
                .Tanks.SelectMany(
                    (tank, index) =>
                        new[]
                        {
                            (Ammonium, 1),
                            (Nitrate, 1),
                            (SolubleOrganicNitrogen, 1),
                            (ParticulateOrganicNitrogen, 1),
                            (Heterotrophs, 0.08),
                            (Nitrifiers, 0.08),
                            (ParticulateInert, 0.06),
                        }.Select(part =>
                            equations.Line.Tanks[index].VolumeM3 * part.Item2 * rates[tank[part.Item1].Index]
                        )
                )
                .ToList();
            Assert.Equal(0, gramsPerDay.Sum(), 1e-7 * gramsPerDay.Sum(Math.Abs));
        }
    }

    private static void AssertJacobian(DifferentiableFunction function, double[] state, double[] inputs)
    {
        double[] jacobian = new double[function.Pattern.EntryCount],
            above = new double[function.Count],
            below = new double[function.Count];
        function.Evaluate(state, inputs, above, jacobian);
        for (var column = 0; column < state.Length; column++)
        {
            var step = new double[state.Length];
            step[column] = 1e-5 * (0.1 + Math.Abs(state[column]));
            function.Evaluate([.. state.Zip(step, (at, by) => at + by)], inputs, above);
            function.Evaluate([.. state.Zip(step, (at, by) => at - by)], inputs, below);
            for (var row = 0; row < function.Count; row++)
            {
                var change = (above[row] - below[row]) / 2;
                Assert.Equal(change, function.Pattern.Row(row, jacobian).Dot(step), 1e-9 + (1e-5 * Math.Abs(change)));
            }
        }
    }

    private static double[] Draw(LineEquations equations, Random random) =>
        equations.Model.FromPriors(prior =>
            prior.Initial > 0 ? prior.Initial * (0.2 + (2 * random.NextDouble())) : 0.4 * (random.NextDouble() - 0.5)
        );

    private static (LineEquations Equations, double[] Inputs) Build(LineModel model, int tanks)
    {
        var line = new LineSettings
        {
            Name = "Line1",
            Model = model,
            Tanks =
            [
                .. Enumerable
                    .Range(1, tanks)
                    .Select(tank => new TankSettings
                    {
                        Name = $"Tank{tank}",
                        VolumeM3 = 2000 * tank,
                        Aeration = tank == tanks ? Aeration.Continuous : Aeration.None,
                    }),
            ],
            InternalRecycle = tanks > 1 ? new InternalRecycleSettings { From = $"Tank{tanks}", To = "Tank1" } : null,
            Signals =
            [
                .. new[] { Quantity.DO, Quantity.NO3, Quantity.NH4 }.Select(quantity => new SignalSettings
                {
                    Measures = $"Tank{tanks}.{quantity}",
                    Column = $"{quantity}",
                    ResponseTime = TimeSpan.FromMinutes(5),
                }),
            ],
        };
        var result = new LineTracker(line, TimeSpan.FromMinutes(1)).Result;
        double[] inputs = [.. result.Filter.Inputs];
        result.Equations.Influent.SetInputs(
            inputs,
            new DateTime(2025, 5, 6, 9, 20, 0, DateTimeKind.Utc),
            new Rain(0.8, 0.3),
            new System.Numerics.Complex[InfluentEquations.DailyHarmonics]
        );
        result.Equations.Tanks[^1].Aeration!.SetMetered(inputs, 120, 1.3);
        return (result.Equations, inputs);
    }
}
