using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Monitoring.Outlooks;

/// <summary>Follows ammonium and nitrate up through the clarifier's clear water, which delays and evens out what limits apply to.</summary>
internal sealed class EffluentDelay(ITickResult line)
{
    private readonly double _stageVolumeM3 = LineClarifier.ClearStageVolumeM3(line.Equations.Line);

    public static IReadOnlyList<Quantity> Quantities { get; } = [Quantity.NH4, Quantity.NO3];

    /// <summary>The stages of each quantity, from the feed to the weir.</summary>
    public double[] StagesMgL { get; } = new double[Quantities.Count * LineClarifier.ClearStages];

    public void Tick(double days)
    {
        var filter = line.Filter;
        var equations = line.Equations;
        var exchanged = filter.Inputs[equations.Flows.Influent.Index] * days / _stageVolumeM3;
        var share = line.AgeDays < 1.0 / 24 ? 1 : exchanged / (1 + exchanged);
        for (var index = 0; index < Quantities.Count; index++)
        {
            var stagesMgL = StagesMgL.AsSpan(index * LineClarifier.ClearStages, LineClarifier.ClearStages);
            Rise(stagesMgL, filter.Mean[equations.Tanks[^1].StateOf(Quantities[index]).Index], share);
        }
    }

    /// <summary>Replaces a share of each stage's water by that below it.</summary>
    public static void Rise(Span<double> stagesMgL, double feedMgL, double share)
    {
        var belowMgL = feedMgL;
        foreach (ref var mgL in stagesMgL)
        {
            mgL = double.IsFinite(mgL) ? double.Lerp(mgL, belowMgL, share) : belowMgL;
            belowMgL = mgL;
        }
    }

    public void Persist(StateArchive archive) => archive.KeepAll("stages", StagesMgL);
}
