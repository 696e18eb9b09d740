namespace SoftSensor.Process.Simulation;

/// <summary>Kinetics by temperature and inhibition, each entry built once so that stepping does not allocate.</summary>
internal sealed class KineticsTable<TKinetics>(Func<double, double, TKinetics> build)
{
    // Neighbouring entries differ by 0.2 % in the most sensitive rate.
    private const double EntriesPerDegree = 50;
    private const double ActivityLevels = 100;

    private readonly Dictionary<(int Temperature, int Activity), TKinetics> _entries = [];

    public TKinetics At(double celsius, double nitrifierActivity)
    {
        var key = ((int)Math.Round(celsius * EntriesPerDegree), (int)Math.Round(nitrifierActivity * ActivityLevels));
        return _entries.TryGetValue(key, out var kinetics)
            ? kinetics
            : _entries[key] = build(key.Item1 / EntriesPerDegree, key.Item2 / ActivityLevels);
    }
}
