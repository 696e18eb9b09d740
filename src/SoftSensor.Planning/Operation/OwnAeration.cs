using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Statistics;

namespace SoftSensor.Planning.Operation;

/// <summary>The means of a tank's aeration under the plant's own control. A copy keeps them as they were.</summary>
internal struct OwnAeration
{
    public RunningMean OxygenMgL;
    public RunningMean LowOxygenMgL;
    public RunningMean AeratedShare;
    public RunningMean StartsPerDay;

    public void Persist(StateArchive archive)
    {
        OxygenMgL = archive.Keep("oxygen", OxygenMgL);
        LowOxygenMgL = archive.Keep("lowOxygen", LowOxygenMgL);
        AeratedShare = archive.Keep("aeratedShare", AeratedShare);
        StartsPerDay = archive.Keep("starts", StartsPerDay);
    }
}
