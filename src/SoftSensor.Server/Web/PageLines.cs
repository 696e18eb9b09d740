using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Server.Laboratory;
using SoftSensor.Server.Live;

namespace SoftSensor.Server.Web;

/// <summary>What the page is told of one line, beside its variables and alarms.</summary>
internal sealed class PageLines(PlantFile plant, SnapshotHub hub, LabBooks laboratory)
{
    /// <summary>What stays the same while the service runs.</summary>
    public object Layout(int index)
    {
        var line = plant.Lines[index];
        var pipework = LinePipework.Of(line);
        var recycles = pipework
            .Recycles.Zip(LinePipework.RecycleFlows(line))
            .Where(pair => pair.First.From > pair.First.To);
        return new
        {
            line.Name,
            Tanks = line.Tanks.Zip(pipework.InfluentShares, (tank, share) => new
                {
                    tank.Name,
                    tank.VolumeM3,
                    HasAir = tank.Aeration != Aeration.None,
                    InfluentShare = share,
                }),
            Reaches = line.River?.Reaches.Select(reach => reach.Name) ?? [],
            Recycles = recycles.Select(pair => new
            {
                pair.First.From,
                pair.First.To,
                Flow = $"{line.Name}.{SignalNames.PlaceOf(line, pair.Second)}.{pair.Second.Quantity}",
            }),
            HasClarifier = line.Model != LineModel.Reduced,
            pipework.WasteTank,
            Drivers = hub.Catalogs[index]
                .Drivers.Select(driver => new
                {
                    driver.Name,
                    Role = IsConstant(line, driver) ? "CONSTANT" : "DRIVER",
                    driver.Unit,
                    driver.Description,
                    driver.RangeHigh,
                }),
            Limits = Limits(index),
            OffersSetpoints = line.Setpoints is not null,
        };
    }

    public object Now(int index)
    {
        var snapshot = hub.Latest(index)?.Snapshot;
        var drivers = hub.Catalogs[index]
            .Drivers.Zip(snapshot?.Drivers ?? [], (info, value) => (info.Name, value.Value));
        return new
        {
            snapshot?.Account,
            Verdict = snapshot?.Verdict is { } verdict
                ? new { verdict.Summary, Findings = verdict.Findings.Select(finding => finding.Text) }
                : null,
            Drivers = drivers.Where(driver => double.IsFinite(driver.Value)).ToDictionary(),
            LabRevision = laboratory[index].Revision,
        };
    }

    private static bool IsConstant(LineSettings line, VariableInfo driver) =>
        line
            .Signals.Index()
            .Any(signal =>
                signal.Item.Value is not null && driver.Name == $"{line.Name}.{SignalNames.Of(line, signal.Index)}"
            );

    private IEnumerable<object> Limits(int index)
    {
        var line = plant.Lines[index];
        foreach (var alarm in hub.Catalogs[index].Alarms.Where(alarm => alarm.Limit is not null))
        {
            var label = alarm.Kind == AlarmKind.HighLimit ? "High limit" : "Low limit";
            yield return new
            {
                Name = alarm.Name[..alarm.Name.LastIndexOf('.')],
                Value = alarm.Limit,
                Label = label,
            };
        }

        if (line.Setpoints is { } setpoints)
        {
            var name = $"{line.Name}.{line.Tanks[^1].Name}.{Quantity.NH4}";
            yield return new
            {
                Name = name,
                Value = setpoints.Nh4LimitMgL,
                Label = "Effluent limit, after the clarifier",
            };
        }
    }
}
