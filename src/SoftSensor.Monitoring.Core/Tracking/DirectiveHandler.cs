using SoftSensor.Estimation.Detection;
using SoftSensor.Estimation.Models;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Directives;
using SoftSensor.Monitoring.Probes;
using SoftSensor.Process.Kinetics;
using static SoftSensor.Monitoring.Thresholds.TrackerThresholds;

namespace SoftSensor.Monitoring.Tracking;

/// <summary>Carries out on a line's filter what diagnosis, learning and calibration ask for.</summary>
internal sealed class DirectiveHandler(LineFilter filter, Probe[] probes)
{
    private readonly StateVariable[] _slowStates =
    [
        .. filter.Equations.Model.States.Where(state => state.Prior.ReversionPerDay is > 0 and <= SlowReversionPerDay),
        .. filter
            .Equations.Tanks.Where(tank => tank.HasSludge)
            .SelectMany(tank => new[] { tank[Asm1Component.Heterotrophs], tank[Asm1Component.Nitrifiers] }),
    ];

    private (string Name, Hypothesis Hypothesis)[] _changes = [];

    public bool IsUpset { get; private set; }

    public void Apply(Directive directive)
    {
        switch (directive)
        {
            case WatchFor(var changes):
                _changes = [.. changes];
                filter.WatchFor(_changes.Select(change => change.Hypothesis));
                break;
            case AcceptChange(var change, var evidence):
                filter.Detector!.Accept(change, evidence);
                break;
            case ForgetEvidence:
                filter.Detector!.Forget();
                break;
            case LetWander(var size, var noisePerDay):
                filter.NoisePerDay[size.Index] = noisePerDay;
                break;
            case EndUpset(var size):
                HoldAtZero(size);
                break;
            case ShiftUsual(var state, var logChange):
                var variance = filter.Variance(state) + (LastingChangeVarianceShare * logChange * logChange);
                filter.Reset(state.Index, filter.Mean[state.Index] + logChange, variance);
                break;
            case ProtectSlowStates(var isUpset):
                Protect(isUpset);
                break;
            case LeaveOutProbe(var signal, var offsetMgL):
                ProbeOf(signal).LeaveOut(offsetMgL);
                break;
            case RecalibrateProbe(var signal, var jumpMgL):
                var wander = ProbeOf(signal).Equations.Wander!;
                filter.Belief.Mean[wander.Index] += jumpMgL;
                filter.AddVariance(wander, jumpMgL * jumpMgL);
                break;
            case TakeBackProbe(var signal):
                ProbeOf(signal).TakeBack();
                break;
            case StartShadow(var withheld):
                filter.Shadow.Start(withheld);
                break;
            case StopShadow:
                filter.Shadow.Stop();
                break;
            case HoldFixed(var parameter):
                HoldAtZero(parameter);
                filter.Learning[parameter.Index] = 0;
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(directive));
        }
    }

    /// <summary>Keeps how far the evidence for each change strays on this plant's quiet days.</summary>
    public void Persist(StateArchive archive)
    {
        foreach (var (change, (name, _)) in _changes.Index())
        {
            var dispersion = filter.Detector!.Dispersion;
            dispersion[change] = archive.Keep(name, dispersion[change]);
        }
    }

    /// <summary>The first tick after a restart comes before diagnosis has spoken again.</summary>
    public void PersistUpset(StateArchive archive)
    {
        if (archive.Keep("upset", IsUpset))
        {
            Protect(isUpset: true);
        }

        foreach (var (name, upset) in _changes.Where(change => change.Hypothesis.Kind == ChangeKind.StateJump))
        {
            filter.NoisePerDay[upset.Target] = archive.Under("wander").Keep(name, filter.NoisePerDay[upset.Target]);
        }
    }

    private Probe ProbeOf(int signal) => probes.First(probe => probe.Equations.Signal == signal);

    private void HoldAtZero(StateVariable state)
    {
        filter.Reset(state.Index, 0, 0);
        filter.NoisePerDay[state.Index] = 0;
    }

    private void Protect(bool isUpset)
    {
        IsUpset = isUpset;
        foreach (var state in _slowStates)
        {
            filter.Learning[state.Index] = isUpset ? 0 : state.Prior.Learning;
        }
    }
}
