using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;

namespace SoftSensor.Experiments.Control;

/// <summary>The logic of a simulated site's PLC that hands a line's published setpoints to its own loops.</summary>
/// <param name="line">As the service has it.</param>
/// <param name="options">The site's own timer and setpoint.</param>
/// <param name="catalog">What the line publishes.</param>
internal sealed class SetpointFollower(LineSettings line, SiteOptions options, LineCatalog catalog)
{
    private readonly IReadOnlyList<Actuator> _actuators = Actuator.Of(line);
    private readonly Dictionary<string, int> _positions = catalog
        .Variables.Index()
        .ToDictionary(each => each.Item.Name, each => each.Index);

    public VariableValue ValueOf(LineSnapshot snapshot, string name) =>
        snapshot.Values[_positions[$"{line.Name}.{name}"]];

    /// <summary>Sets the site for its next step. While it does not follow, or no plan is valid, the air is under its own control.</summary>
    public void Act(SimulatedSite site, LineSnapshot snapshot, bool follows)
    {
        if (line.Setpoints?.Every is not null)
        {
            SetAir(site, snapshot, follows && ValueOf(snapshot, "Setpoints.Valid").Value > 0);
        }

        if (
            follows
            && line.Setpoints?.WasteSludge is not null
            && ValueOf(snapshot, "WasteSludge.Flow.Setpoint") is { Quality: ValueQuality.Good } waste
        )
        {
            site.Process.Plant.Inputs.WasteSludgeM3PerDay = waste.Value;
        }
    }

    private void SetAir(SimulatedSite site, LineSnapshot snapshot, bool isTaken)
    {
        foreach (
            var actuator in _actuators.Where(actuator => actuator.Kind is ActuatorKind.Oxygen or ActuatorKind.Aerating)
        )
        {
            var aerator = site.Process.Aerators[actuator.Tank];
            var value = snapshot.Values[_positions[actuator.Name]].Value;
            if (actuator.Kind == ActuatorKind.Aerating)
            {
                aerator.IsRested = isTaken && value == 0;
            }
            else
            {
                aerator.Options = isTaken
                    ? options with
                    {
                        OxygenSetpointMgL = value,
                        AirOff = TimeSpan.Zero,
                    }
                    : options;
            }
        }
    }
}
