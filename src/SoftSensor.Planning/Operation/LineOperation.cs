using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Statistics;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Planning.Operation;

/// <summary>Watches how a line is run: whether it follows the plans, how it runs by itself, and how wrong the plans turn out.</summary>
internal sealed class LineOperation
{
    // The efficiency of diffusers goes with the airflow to a power of −0.1 to −0.2. The filter's exponent also takes up errors
    // of the uptake, which moves with the air, and so is believed only halfway.
    private const double UsualExponent = 0.85;
    private const double LearnedShare = 0.5;

    // What an upset has sent into the clarifier takes about this long to pass it.
    private const double RecoveryDays = 4.0 / TimeSpan.HoursPerDay;

    // The first tick has no length, and is all that the first fallback has to go by.
    private const double ShortestTickDays = 1e-8;

    private readonly ITickResult _line;
    private readonly IReadOnlyList<Actuator> _actuators;
    private readonly AirReading[] _air;
    private readonly Dictionary<int, TankHistory> _tanks;
    private readonly OfferRecord _offer;
    private readonly FollowWatch _follow = new();
    private readonly ErrorIntegrator _ammonium;
    private readonly ErrorIntegrator _nitrate;
    private readonly IProbeStatus[] _outletProbes;
    private RunningMean _recycleM3PerDay;
    private double _recoveryDaysLeft;

    public LineOperation(ITickResult line)
    {
        var outlet = line.Equations.Tanks.Count - 1;
        _line = line;
        _actuators = Actuator.Of(line.Equations.Line);
        _air = new AirReading[line.Aeration.Length];
        _tanks = line.Aeration.ToDictionary(air => air.Tank, _ => new TankHistory());
        _offer = new OfferRecord(_actuators);
        _ammonium = new ErrorIntegrator(line, Quantity.NH4);
        _nitrate = new ErrorIntegrator(line, Quantity.NO3);
        _outletProbes =
        [
            .. line.Probes.Where(probe => probe.IsOnlineNitrogen && probe.Equations.Target.Tank == outlet),
        ];
    }

    /// <summary>Each aerated tank in the last tick that had readings.</summary>
    public IReadOnlyList<AirReading> Air => _air;

    public bool IsFollowing => _follow.IsFollowing;

    public bool IsOnItsOwn => _follow.IsOnItsOwn;

    /// <inheritdoc cref="LineState.HasFeedback"/>
    public bool HasFeedback => SeesAtOutlet(Quantity.NH4);

    /// <summary>Whether the last tick says anything of how the line is run.</summary>
    public bool IsSeen => _line is { HasStarted: true, Signals.IsSilent: false };

    public Caution Caution
    {
        get
        {
            if (_recoveryDaysLeft > 0)
            {
                return Caution.Upset;
            }

            return Array.TrueForAll(_outletProbes, probe => SeesAtOutlet(probe.Quantity))
                ? Caution.None
                : Caution.ProbeFault;
        }
    }

    private double RecycleM3PerDay => _line.Filter.Inputs[_line.Equations.Flows.InternalRecycle.Index];

    /// <summary>Call before each step, with the plan on offer and the time until which it holds.</summary>
    public void Offer(SetpointPlan? plan, DateTime untilUtc)
    {
        var planned = plan?.Status == PlanStatus.Optimised ? plan.Trajectory : null;
        _offer.Take(planned, untilUtc);
        if (planned is not null)
        {
            var dueUtc = planned.StartUtc + LinePlanner.Step;
            _ammonium.Expect(plan!.NextNh4MgL, dueUtc);
            _nitrate.Expect(plan.NextNo3MgL, dueUtc);
        }
    }

    public void Tick()
    {
        var days = _line.Days;
        _recoveryDaysLeft = _line.IsUpset ? RecoveryDays : Math.Max(0, _recoveryDaysLeft - days);
        _offer.Advance(_line.Signals.NowUtc, days);
        if (IsSeen)
        {
            for (var tank = 0; tank < _air.Length; tank++)
            {
                _air[tank] = AirReading.Of(_line, _line.Aeration[tank]);
            }

            WatchFollowing(days);
            LearnPractice(Math.Max(days, ShortestTickDays));
        }

        var isFair = IsSeen && IsFollowing && _offer.IsPlanned && Caution == Caution.None;
        _ammonium.Tick(isFair);
        _nitrate.Tick(isFair);
    }

    public BlowerCurve BlowerOf(int tank)
    {
        var learned = _line.Equations.Tanks[tank].Aeration!.ExponentIn(_line.Filter.Mean);
        var exponent = double.Lerp(UsualExponent, learned, LearnedShare);
        return new(_tanks[tank].UsualTransferPerDay, Math.Min(exponent, 1));
    }

    public OperatingState Capture()
    {
        var practice = new OwnPractice(
            _tanks.ToDictionary(tank => tank.Key, tank => tank.Value.Practice),
            _recycleM3PerDay.Weight > 0 ? _recycleM3PerDay.Value : null
        );

        // The probes show an offer that is followed only late and through noise.
        ActuatorState[] actuators =
        [
            .. _actuators.Select(actuator => (IsFollowing ? _offer.Of(actuator) : null) ?? Measured(actuator)),
        ];
        var heardUtc = _line.HasStarted ? _line.Signals.HeardUtc : default;
        return new(actuators, heardUtc, practice, _tanks.Keys.ToDictionary(tank => tank, BlowerOf))
        {
            Ammonium = _ammonium.Error,
            Nitrate = _nitrate.Error,
            Caution = Caution,
        };
    }

    public void Persist(StateArchive archive, PlantChanges changes)
    {
        foreach (var (tank, history) in _tanks)
        {
            history.Persist(archive.Under(_line.Equations.Line.Tanks[tank].Name), changes);
        }

        _recycleM3PerDay = archive.Keep("recycle", _recycleM3PerDay);
        _recoveryDaysLeft = archive.Keep("recovery", _recoveryDaysLeft);
        _follow.Persist(archive);
        _offer.Persist(archive.Under("offer"));
        if (changes.KeepsFilter)
        {
            _ammonium.Persist(archive.Under("ammonium"));
            _nitrate.Persist(archive.Under("nitrate"));
        }
    }

    private bool SeesAtOutlet(Quantity quantity) =>
        Array.Exists(_outletProbes, probe => probe.Quantity == quantity && probe.IsBelieved(_line.Signals.NowUtc));

    private ActuatorState Measured(Actuator actuator)
    {
        var cycle = _line.Aeration.FirstOrDefault(air => air.Tank == actuator.Tank)?.Cycle;
        return actuator.Kind switch
        {
            ActuatorKind.Recycle => new(RecycleM3PerDay),
            ActuatorKind.MetalDose => new(_line.Filter.Inputs[_line.Equations.MetalDose!.Index]),
            ActuatorKind.Aerating => new(
                cycle!.IsOn ? 1 : 0,
                TimeSpan.FromSeconds(Math.Round(cycle.DaysInPhase * TimeSpan.SecondsPerDay))
            ),
            _ => new(_tanks[actuator.Tank].RecentOxygenMgL ?? cycle!.OxygenMgL),
        };
    }

    /// <summary>In short phases DO may never settle, so an intermittent tank is judged by its phases alone.</summary>
    private void WatchFollowing(double days)
    {
        if (!_offer.IsPlanned)
        {
            _follow.AddWithoutPlan(days);
            return;
        }

        var tankDays = days / _air.Length;
        if (_actuators[^1].Kind == ActuatorKind.Recycle && _offer.Of(_actuators[^1]) is { } recycle)
        {
            _follow.AddRecycle(RecycleM3PerDay, recycle.Value, _recycleM3PerDay.Value, tankDays);
        }

        foreach (var reading in _air)
        {
            var hasProbe = _line.OxygenProbe(reading.Tank) is not null;
            if (reading.Air.IsIntermittent && (hasProbe || reading.Air.PhaseIsTagged))
            {
                _follow.AddPhase(reading, _offer.Of(ActuatorKind.Aerating, reading.Tank), tankDays);
            }
            else if (hasProbe)
            {
                _follow.AddOxygen(
                    reading,
                    _offer.Of(ActuatorKind.Oxygen, reading.Tank).Value,
                    _tanks[reading.Tank],
                    tankDays
                );
            }
        }
    }

    private void LearnPractice(double days)
    {
        var isOwn = IsOnItsOwn && !_line.IsUpset;
        foreach (var reading in _air)
        {
            _tanks[reading.Tank].Add(reading, days, isOwn);
            if (IsFollowing)
            {
                _tanks[reading.Tank].ForgetHandOver();
            }
        }

        _recycleM3PerDay.Add(RecycleM3PerDay, isOwn ? days : 0, TankHistory.MemoryDays);
    }
}
