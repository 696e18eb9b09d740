using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Process.Kinetics;
using static SoftSensor.Process.Kinetics.Asm1Component;

namespace SoftSensor.Experiments.Sites;

/// <summary>The true value behind each estimate that a line can publish, under the estimate's name and in its unit.</summary>
internal static class SiteTruth
{
    private const double LongestSludgeAgeDays = 1000;

    public static IEnumerable<(string Name, Func<double> Value)> Of(LineSettings line, SiteProcess process)
    {
        var plant = process.Plant;
        foreach (var (tank, settings) in line.Tanks.Index())
        {
            var prefix = $"{line.Name}.{settings.Name}";
            yield return ($"{prefix}.DO", () => process.Concentration(tank, Oxygen));
            yield return ($"{prefix}.NO3", () => process.Concentration(tank, Nitrate));
            yield return ($"{prefix}.NH4", () => process.Concentration(tank, Ammonium));
            yield return ($"{prefix}.TSS", () => plant.SolidsMgL(tank));
            yield return ($"{prefix}.Ss", () => Math.Max(0, plant.Biology.ReadySubstrateMgL(plant.Tank(tank))));
            yield return ($"{prefix}.Xs", () => process.Concentration(tank, SlowSubstrate));
            yield return ($"{prefix}.Heterotrophs", () => process.Concentration(tank, Heterotrophs));
            yield return ($"{prefix}.Nitrifiers", () => process.Concentration(tank, Nitrifiers));
            yield return ($"{prefix}.OxygenUptake", () => Math.Max(0, plant.OxygenUptakePerDay(tank)) / 24);
            yield return ($"{prefix}.OxygenTransfer", () => plant.OxygenTransferPerDay(tank));
            yield return ($"{prefix}.Phase", () =>
                process.TrueValue(new SignalTarget(Place.Tank, tank, Quantity.Aerating))
            );
        }

        foreach (var (name, value) in process.River?.Truths() ?? [])
        {
            yield return ($"{line.Name}.{name}", value);
        }

        var influent = plant.Inputs.InfluentMgL;
        yield return ($"{line.Name}.Influent.NH4", () => influent[Ammonium]);
        yield return ($"{line.Name}.Influent.BiodegradableCOD", () =>
            influent[ReadySubstrate] + influent[SlowSubstrate]
        );
        yield return ($"{line.Name}.SludgeAge", () =>
            plant.WastedSolidsKgPerDay + plant.EscapedSolidsKgPerDay is > 0 and var lost
                ? Math.Min(plant.TankSolidsKg / lost, LongestSludgeAgeDays)
                : LongestSludgeAgeDays
        );
        yield return ($"{line.Name}.Influent.COD", process.InfluentCodMgL);
        yield return ($"{line.Name}.Influent.TKN", () => plant.Biology.InfluentKjeldahlMgL(plant.Inputs));
        foreach (var (tank, settings) in line.Tanks.Index())
        {
            yield return ($"{line.Name}.{settings.Name}.NitrificationCapacity", () =>
                process.NitrificationCapacityMgLPerHour(tank)
            );
        }

        foreach (var (tank, settings) in line.Tanks.Index().Where(_ => line.Model == LineModel.Asm2d))
        {
            yield return ($"{line.Name}.{settings.Name}.PO4", () =>
                process.Concentration(tank, Asm2dComponent.Phosphate)
            );
        }
    }
}
