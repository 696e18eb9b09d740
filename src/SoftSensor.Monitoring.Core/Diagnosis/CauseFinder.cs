using SoftSensor.Estimation.Detection;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Directives;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Thresholds;
using static SoftSensor.Monitoring.Thresholds.EvidenceThresholds;

namespace SoftSensor.Monitoring.Diagnosis;

/// <summary>Follows a line's upsets and faulty probes, lets new ones compete for the filter's innovations, and acts on a clear winner.</summary>
internal sealed class CauseFinder
{
    private readonly ITickResult _line;
    private readonly Upset[] _upsets;
    private readonly LowOxygenWatch[] _lowOxygen;
    private readonly ProbeWatch[] _probes;
    private readonly WastingChange _wasting;
    private readonly Suspect[] _suspects;
    private readonly Func<Suspect, double> _threshold;
    private readonly Func<ProbeWatch, bool> _isMissing;
    private double _calmDays;
    private int _missingProbes;

    public CauseFinder(ITickResult line, Func<UpsetKind, Alarm> addAlarm)
    {
        _line = line;
        _wasting = new WastingChange(line);
        _threshold = Threshold;
        _isMissing = watch =>
            watch.Probe.IsOnlineNitrogen
            && (
                watch.Probe is { IsLeftOut: true } or { StuckAt: not null }
                || !watch.Probe.Channel.IsCurrent(line.Signals.NowUtc)
            );
        _upsets = [.. UpsetKinds.Of(line).Select(kind => new Upset(kind, addAlarm(kind), line))];
        _lowOxygen =
        [
            .. _upsets
                .Where(upset => upset.Kind.Tank is not null)
                .Select(upset => new LowOxygenWatch(line, upset.Kind.Tank!, upset.Alarm)),
        ];

        // A lone probe has no witness, and its offset would tie with every upset.
        var witnesses = line.Probes.Where(probe => probe.ShowsKinetics).ToList();
        _probes = witnesses.Count > 1 ? [.. witnesses.Select(probe => new ProbeWatch(line, probe))] : [];
        var faults = _probes
            .SelectMany(probe => probe.Changes, (probe, change) => (Probe: probe, Change: change))
            .ToList();
        Watch = new([
            .. _upsets.Select(upset => (upset.Kind.Name, upset.Hypothesis)),
            .. faults.Select(fault => fault.Change),
        ]);
        _suspects =
        [
            .. _upsets.Select((upset, change) => new Suspect(change, upset, null)),
            .. faults.Select((fault, change) => new Suspect(_upsets.Length + change, null, fault.Probe)),
        ];
    }

    public WatchFor Watch { get; }

    private bool IsCalm => _calmDays >= CautionDays;

    public ProbeWatch? WatchOf(IProbeStatus? probe) => _probes.FirstOrDefault(watch => watch.Probe == probe);

    /// <param name="isPlanned">Whether planned setpoints are on offer.</param>
    /// <param name="directives">For the tracker.</param>
    public void Update(bool isPlanned, List<Directive> directives)
    {
        var isUpset = FollowUpsets(isPlanned, directives);

        // A probe that comes back pulls the estimate about, as an upset does.
        var missingBefore = _missingProbes;
        _missingProbes = _probes.Count(_isMissing);
        _calmDays = isUpset || _line.Signals.IsSilent || _missingProbes < missingBefore ? 0 : _calmDays + _line.Days;
        _wasting.Update();
        var isAsUsual = _calmDays >= BaselineThresholds.CalmDays && !_wasting.IsThinningSludge;
        foreach (var probe in _probes)
        {
            probe.Update(isAsUsual && MayConvict(), directives);
        }

        var isEvidenceSpoilt = directives.Exists(directive => directive is ForgetEvidence);
        if (!isEvidenceSpoilt && !_line.IsSettling && _line.Equations.ShowsLoad)
        {
            isUpset |= LookForCause(isPlanned, directives);
        }

        if (isUpset != _line.IsUpset)
        {
            directives.Add(new ProtectSlowStates(isUpset));
        }
    }

    /// <summary>Ends every upset, because the filter has lost what it knew of them.</summary>
    public void Abandon(List<Directive> directives)
    {
        foreach (var upset in _upsets)
        {
            upset.End($"The filter has restarted, and is looking at this afresh.", directives);
        }
    }

    public void Persist(StateArchive archive, PlantChanges changes)
    {
        _calmDays = archive.Keep("calmDays", _calmDays);
        _missingProbes = archive.Keep("missingProbes", _missingProbes);
        _wasting.Persist(archive.Under("wasting"));
        foreach (var upset in _upsets)
        {
            upset.Persist(archive.Under(upset.Kind.Name));
        }

        foreach (var tank in _lowOxygen)
        {
            tank.Persist(archive.Under(tank.TankName));
        }

        foreach (
            var probe in _probes.Where(watch => changes.KeepsFilter && changes.SameSignal(watch.Probe.Equations.Name))
        )
        {
            probe.Persist(archive.Under(probe.Probe.Equations.Name));
        }
    }

    /// <summary>Returns whether any is under way.</summary>
    private bool FollowUpsets(bool isPlanned, List<Directive> directives)
    {
        var isUpset = false;
        var isShocked = false;
        foreach (var upset in _upsets)
        {
            if (upset.Update(isPlanned, directives))
            {
                directives.Add(new ForgetEvidence());
            }

            isUpset |= upset.IsFree;
            isShocked |= upset.IsFree && upset.Kind.Sign > 0;
        }

        foreach (var tank in _lowOxygen)
        {
            tank.Update(isShocked);
            isUpset |= tank.IsActive;
        }

        return isUpset;
    }

    /// <summary>Returns whether an upset was set free.</summary>
    private bool LookForCause(bool isPlanned, List<Directive> directives)
    {
        foreach (var suspect in _suspects)
        {
            suspect.Evidence = suspect.Upset is { IsFree: true } ? default : _line.Filter.Strongest(suspect.Change);
            suspect.Upset?.QuietPeak.Add(IsCalm ? Math.Min(suspect.Ratio, suspect.Upset.Threshold) : 0, _line.Days);
        }

        if (Contest.Decide(_suspects, _threshold) is not var (winner, alternative))
        {
            return false;
        }

        var isAccepted = winner.Probe is not { } probe || JudgeProbe(probe, winner.Evidence, directives);
        if (isAccepted)
        {
            directives.Insert(0, new AcceptChange(winner.Change, winner.Evidence));
            winner.Upset?.SetFree(winner.Evidence, alternative?.Phrase, isPlanned);
            Array.ForEach(_upsets, upset => upset.QuietPeak.DropExcursion());
            _calmDays = 0;
        }

        return winner.Upset is not null;
    }

    /// <summary>Returns whether the evidence has been put down to the probe, as a fault or as a calibration.</summary>
    private bool JudgeProbe(ProbeWatch watch, Evidence evidence, List<Directive> directives)
    {
        // An onset that is a little early understates a jump, which the last reading shows in full.
        var probe = watch.Probe;
        var offsetMgL = double.MaxMagnitude(evidence.Size, probe.Channel.Last - probe.Expected.Value);

        // A size that had to be raised to the smallest of interest is less than that.
        if (!watch.CanBeJudged || Math.Abs(offsetMgL) == watch.LeastJumpMgL)
        {
            return false;
        }

        var isFault = watch.IsFault(offsetMgL);
        var isGlaring = evidence.LogLikelihoodRatio >= LooseFitProbeFactor * ProbeRatio;
        if (isFault && MayConvict() && (isGlaring || !_line.Fit.IsLoose))
        {
            watch.LeaveOut(offsetMgL, directives);
            return true;
        }

        // A calibration's evidence would otherwise pass to an upset.
        if (!isFault && probe.IsOnlineNitrogen)
        {
            directives.Add(new RecalibrateProbe(probe.Equations.Signal, offsetMgL));
            return true;
        }

        return false;
    }

    /// <summary>The other signals can convict a probe only while they are all in use, the process is calm and the model fits.</summary>
    private bool MayConvict() =>
        IsCalm
        && _line.AgeDays >= YoungDays
        && !_line.Fit.IsPoor
        && !Array.Exists(_probes, watch => watch.Probe.IsLeftOut);

    private bool HasDoubtfulWitness() =>
        !_line.Probes.Any(probe => probe.IsOnlineNitrogen)
        || Array.Exists(_probes, watch => watch is { MayBeDriftingUp: true, Probe.Quantity: Quantity.NH4 })
        || _line.Aeration.Any(tank => tank is { IsIntermittent: true, PhaseIsTagged: false });

    private double Threshold(Suspect suspect)
    {
        if (suspect.Upset is not { } upset)
        {
            return ProbeRatio;
        }

        var hasDoubtfulWitness = upset.Kind.NeedsSureWitnesses && HasDoubtfulWitness();
        var factor = _line switch
        {
            { IsUpset: true } => DuringUpsetFactor,
            _ when !IsCalm || suspect.Evidence.AgeDays > _calmDays => CautionFactor,
            _ when _line.AgeDays < YoungDays => YoungFactor,
            { Fit.IsPoor: true } => PoorFitFactor,

            _ when hasDoubtfulWitness || _wasting.IsThinningSludge => PoorFitFactor,
            _ when upset.Kind.Sign > 0 && suspect.Evidence.Size >= upset.Kind.Largest => ImplausibleFactor,
            _ when _missingProbes > 0 => FewerProbesFactor,
            _ when upset.Kind.Sign > 0 && _line.AgeDays < FirstWeekDays => FirstWeekFactor,
            { Flows.IsStorm: true } => StormFactor,
            { Fit.IsLoose: true } => LooseFitFactor,
            _ => 1,
        };

        // Lost air is urgent, and its own allowance for errors that are not Gaussian covers these too.
        var covered = upset.Kind.Tank is null ? 1 : upset.Kind.TailFactor;
        return Math.Max(1, factor / covered) * upset.Threshold;
    }
}
