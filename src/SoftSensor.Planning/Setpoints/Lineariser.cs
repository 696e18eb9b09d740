using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Monitoring.Text;
using SoftSensor.Numerics.Matrices;

namespace SoftSensor.Planning.Setpoints;

internal static class Lineariser
{
    // Short enough that the derivatives of the fast states are as exact as the states.
    private static readonly TimeSpan LongestPart = TimeSpan.FromMinutes(1);

    public static Linearisation? At(PlanningModel model, LineState state, TimeSpan step)
    {
        var count = model.Rates.Count;
        var width = model.Rates.StateCount;
        double[] point = [.. model.Start(state), .. state.Actuators.Select(actuator => actuator.Value)];
        var next = point.ToArray();
        var disturbances = model.Disturbances(state, step.TotalDays / 2);
        var integrator = model.CreateIntegrator();
        var parts = Durations.StepsIn(step, LongestPart);
        var total = new DenseMatrix(width, width);
        var part = new DenseMatrix(count, width);
        var product = new DenseMatrix(count, width);
        total.SetIdentity();
        for (var done = 0; done < parts; done++)
        {
            if (!integrator.TryAdvance(next, disturbances, step.TotalDays / parts, part))
            {
                return null;
            }

            Kernels.Multiply(part, total, product);
            product.CopyTo(total);
        }

        var outputs = new double[model.Outputs.Count];
        var entries = new double[model.Outputs.Pattern.EntryCount];
        model.Outputs.Evaluate(point, disturbances, outputs, entries);

        // The running total of energy has no name, and nothing depends on it.
        var named = model.StateNames.Count;
        double[][] transition = [.. Enumerable.Range(0, named).Select(row => total.Row(row).ToArray())];
        double[][] reading =
        [
            .. model.OutputNames.Select((_, row) => Dense(model.Outputs.Pattern.Row(row, entries), width)),
        ];
        double[] Offsets(double[][] rows, double[] values) =>
            [.. rows.Select((row, index) => values[index] - row.Zip(point, (slope, value) => slope * value).Sum())];
        return new Linearisation(
            [
                .. model.StateNames.Select(
                    (name, index) =>
                        new NamedValue(
                            name,
                            name.EndsWith(".Depth", StringComparison.Ordinal) ? "m" : "mg/L",
                            point[index]
                        )
                ),
            ],
            [
                .. model.Actuators.Select(
                    (actuator, index) => new NamedValue(actuator.Name, actuator.Unit, point[count + index])
                ),
            ],
            [.. model.OutputNames.Select((output, index) => new NamedValue(output.Name, output.Unit, outputs[index]))],
            Array.ConvertAll(transition, row => row[..named]),
            Array.ConvertAll(transition, row => row[count..]),
            Array.ConvertAll(reading, row => row[..named]),
            Array.ConvertAll(reading, row => row[count..]),
            Offsets(transition, next),
            Offsets(reading, outputs)
        );
    }

    private static double[] Dense(SparseRow row, int width)
    {
        var values = new double[width];
        for (var entry = 0; entry < row.Columns.Length; entry++)
        {
            values[row.Columns[entry]] = row.Entries[entry];
        }

        return values;
    }
}
