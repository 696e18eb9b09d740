using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Plant.Quantities;

namespace SoftSensor.Server.Laboratory;

/// <summary>Something that a laboratory can measure and a line estimates.</summary>
/// <param name="Measures">Within the line, such as Tank1.TSS.</param>
/// <param name="Target">The same, resolved.</param>
/// <param name="Signal">The position of the plant file's laboratory signal for it, or -1.</param>
/// <param name="Settings">That signal.</param>
internal sealed record LabSeries(string Measures, SignalTarget Target, int Signal, SignalSettings? Settings)
{
    public LabErrors Errors => Target.Quantity.Probe().LabErrorsAt(Target.Place);

    /// <summary>The highest that any sample could hold.</summary>
    public double HighestMgL => Target.Quantity.Kind().PossibleRange(Target.Place, 0).Highest;

    private UnitConversion Unit => UnitConversion.Find(Target.Quantity, Settings!.Unit)!;

    /// <summary>Those with a signal come first. Oxygen does not keep in a bottle.</summary>
    public static IReadOnlyList<LabSeries> Of(LineSettings line, LineCatalog catalog) =>
        [
            .. from variable in catalog.Variables
            where variable.Role == VariableRole.Estimate
            let measures = variable.Name[(catalog.Line.Length + 1)..]
            let target = SignalTarget.Parse(measures, line)
            where target is { IsProbe: true, IsOfRiver: false }
            let signal = line
                .Signals.ToList()
                .FindIndex(signal => signal.Lab && SignalTarget.Parse(signal.Measures, line) == target)
            where signal >= 0 || target.Value.Quantity != Quantity.DO
            orderby signal < 0
            select new LabSeries(measures, target.Value, signal, signal < 0 ? null : line.Signals[signal]),
        ];

    /// <summary>What the signal would have to read, before its scale, offset and unit.</summary>
    public double RawOf(double mgL) => (Unit.FromModel(mgL) - Settings!.Offset) / Settings.Scale;

    /// <summary>NaN for a reading that the line would not take.</summary>
    public double MgLOf(double raw)
    {
        var scaled = (raw * Settings!.Scale) + Settings.Offset;
        var mgL = Unit.ToModel(scaled);
        return scaled < Settings.Minimum || scaled > Settings.Maximum || mgL < 0 || mgL > HighestMgL ? double.NaN : mgL;
    }
}
