using SoftSensor.Estimation.Detection;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Directives;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Thresholds;
using SoftSensor.Plant.Quantities;
using static SoftSensor.Monitoring.Thresholds.OffsetThresholds;

namespace SoftSensor.Monitoring.Diagnosis;

/// <summary>Has a probe left out that reads wrongly by the other signals' account, and taken back once it agrees with them again.</summary>
internal sealed class ProbeWatch(ITickResult line, IProbeStatus probe)
{
    private readonly BaselineTest? _baseline = probe.IsOnlineNitrogen ? new(line, probe) : null;
    private readonly NitrateBalanceTest? _balance = NitrateBalanceTest.For(line, probe);
    private Fault _fault;
    private double _outDays;

    private enum Fault
    {
        Offset,
        Drift,
        Balance,
    }

    public IProbeStatus Probe => probe;

    public string Phrase => $"a fault of the {probe.Equations.Name} probe";

    public bool MayBeDriftingUp => _baseline is { IsSuspect: true };

    /// <summary>A nitrate probe's calibration is looked for too, because its step would pass for an organic load.</summary>
    public double LeastJumpMgL => probe.Quantity == Quantity.NO3 ? SmallestCalibrationMgL : SmallestJumpMgL;

    /// <summary>What the filter's innovations can show. The drift of a nitrogen probe is not among it.</summary>
    public IEnumerable<(string Name, Hypothesis Hypothesis)> Changes
    {
        get
        {
            var measurement = probe.Equations.Measurement;
            yield return (
                $"{probe.Equations.Name}.Jump",
                new(
                    ChangeKind.SensorOffset,
                    measurement,
                    LeastJumpMgL,
                    LargestJumpMgL,
                    JumpSpacingDays,
                    EvidenceThresholds.Onsets
                )
            );
            if (_baseline is null)
            {
                yield return (
                    $"{probe.Equations.Name}.Drift",
                    new(
                        ChangeKind.SensorDrift,
                        measurement,
                        SmallestDriftMgL,
                        FastestDriftMgLPerDay,
                        DriftSpacingDays,
                        EvidenceThresholds.Onsets
                    )
                );
            }
        }
    }

    /// <summary>Not if a calibration could give it, and not if it mostly undoes what the probe had drifted.</summary>
    public bool IsFault(double offsetMgL)
    {
        var errors = probe.Quantity.Probe().Errors;
        var ordinaryMgL = OrdinaryStdDevs * double.Hypot(errors.ZeroMgL, errors.Gain * probe.Channel.Last);
        var smallestMgL = Math.Max(ordinaryMgL, probe.IsOnlineNitrogen ? SmallestMgL : SmallestOxygenMgL);
        var leftMgL = Math.Abs(offsetMgL + (_baseline?.LiftMgL ?? 0));
        var undoesDrift = leftMgL < Math.Max(smallestMgL, Math.Abs(offsetMgL) / 2);
        return Math.Abs(offsetMgL) >= smallestMgL && !undoesDrift;
    }

    /// <summary>Unmetered air can give any DO, and a reading that has run out shows no size of error.</summary>
    public bool CanBeJudged =>
        probe.IsOnlineNitrogen
            ? probe.Channel.Last > AgreeingMgL
            : line.Aeration.All(tank =>
                tank.Tank != probe.Equations.Target.Tank || tank.Knowledge == AirKnowledge.Metered
            );

    public void LeaveOut(double offsetMgL, List<Directive> directives) => LeaveOut(Fault.Offset, offsetMgL, directives);

    /// <param name="mayConvict">False while the filter is no fit judge of a drift.</param>
    /// <param name="directives">For the tracker.</param>
    public void Update(bool mayConvict, List<Directive> directives)
    {
        _baseline?.Update();
        _balance?.Update();
        if (probe.IsLeftOut)
        {
            _outDays += line.Days;
            if (IsSoundAgain())
            {
                directives.Add(new TakeBackProbe(probe.Equations.Signal));
            }
        }
        else if (_balance is { IsBroken: true })
        {
            LeaveOut(Fault.Balance, probe.Channel.Last - _balance.DownstreamMgL, directives);
            directives.Add(new ForgetEvidence());
        }
        else if (mayConvict && _baseline is { HasDrifted: true })
        {
            LeaveOut(Fault.Drift, _baseline.DriftMgL, directives);
            directives.AddRange(_baseline.Undo() is { } undo ? [undo, new ForgetEvidence()] : [new ForgetEvidence()]);
        }
    }

    /// <summary>What is wrong with a probe that is left out, as a clause that follows its name.</summary>
    public FormattableString Finding() =>
        (_balance is { IsBroken: true } ? Fault.Balance : _fault) switch
        {
            Fault.Balance =>
                $"reads {probe.Channel.Last:0.#} mg/L in a tank without air, though there is at most {_balance?.DownstreamMgL:0.#} mg/L downstream for the recycles to bring",
            Fault.Drift when Math.Abs(_baseline?.LiftMgL ?? 0) >= AgreeingMgL =>
                $"has drifted: its lowest readings are {Math.Abs(_baseline!.LiftMgL):0.#} mg/L {Side(_baseline.LiftMgL)} than usual, which the other signals do not bear out",
            _ =>
                $"reads {Math.Abs(probe.MeanResidual):0.##} mg/L {Side(probe.MeanResidual)} than the other signals allow",
        };

    public void Persist(StateArchive archive)
    {
        _outDays = archive.Keep("outDays", _outDays);
        _fault = (Fault)archive.Keep("fault", (int)_fault);
        _baseline?.Persist(archive.Under("baseline"));
        _balance?.Persist(archive.Under("balance"));
    }

    private static string Side(double mgL) => mgL > 0 ? "higher" : "lower";

    private bool IsSoundAgain()
    {
        var hasWaited = _outDays > ShortestOutDays;
        return _fault switch
        {
            Fault.Balance => _balance is not { Holds: false },
            _ when _outDays > LongestOutDays => true,
            Fault.Drift => hasWaited
                && (_baseline is null || Math.Abs(_baseline.LiftMgL) < AgreeingMgL)
                && Math.Abs(probe.MeanResidual) < 2 * AgreeingMgL,
            _ => hasWaited && Math.Abs(probe.MeanResidual) < AgreeingMgL,
        };
    }

    private void LeaveOut(Fault fault, double offsetMgL, List<Directive> directives)
    {
        _fault = fault;
        _outDays = 0;
        directives.Add(new LeaveOutProbe(probe.Equations.Signal, offsetMgL));
    }
}
