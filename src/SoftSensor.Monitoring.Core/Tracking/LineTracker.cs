using System.Collections.Immutable;
using SoftSensor.Estimation.Filters;
using SoftSensor.LineModels.Lines;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Directives;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Probes;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using static SoftSensor.Monitoring.Thresholds.TrackerThresholds;

namespace SoftSensor.Monitoring.Tracking;

/// <summary>
/// The one owner of a line's filter. Each tick it sets the inputs, predicts, corrects, and recovers if that fails. Others read
/// its <see cref="Result"/>, and ask for changes with directives.
/// </summary>
internal sealed class LineTracker : ITickResult
{
    private readonly EstimatorChoice _choice;
    private readonly LineFilter _filter;
    private readonly FlowTracker _flows;
    private readonly Probe[] _probes;
    private readonly AerationTracker[] _aeration;
    private readonly ModelFit _fit;
    private readonly FilterBackup _backup;
    private readonly Corrections _corrections;
    private readonly ProcessNoise _noise;
    private readonly DirectiveHandler _directives;
    private bool _startedWithFlow;
    private bool _holdsReleasedBelief;

    public LineTracker(LineSettings line, TimeSpan step)
    {
        Equations = new LineEquations(line);
        Signals = new LineSignals(line, step);
        _choice = new EstimatorChoice(line, Equations.Model);
        _filter = new LineFilter(Equations, _choice.Estimator);
        _flows = new FlowTracker(Equations, Signals);
        _probes =
        [
            .. Equations.Probes.Select(probe => new Probe(
                probe,
                Signals[probe.Signal],
                Equations.StateBehind(probe.Target)
            )),
        ];
        var aerated = Enumerable.Range(0, line.Tanks.Count).Where(tank => Equations.Tanks[tank].Aeration is not null);
        _aeration = [.. aerated.Select(tank => new AerationTracker(_filter, Signals, tank))];
        _fit = new ModelFit(_filter, _probes);
        _noise = new ProcessNoise(_filter, _probes, _aeration);
        _corrections = new Corrections(_filter, _probes, _aeration, _fit);
        _backup = new FilterBackup(_filter);
        _directives = new DirectiveHandler(_filter, _probes);
        Probes = [.. _probes];
        Aeration = [.. _aeration];
        _flows.SetPast(_filter.Inputs);
    }

    /// <summary>As of the last tick and the directives since.</summary>
    public ITickResult Result => this;

    public LineEquations Equations { get; }

    public LineSignals Signals { get; }

    public IFilterStatus Filter => _filter;

    public IFlowStatus Flows => _flows;

    public IFitStatus Fit => _fit;

    public ImmutableArray<IProbeStatus> Probes { get; }

    public ImmutableArray<IAerationStatus> Aeration { get; }

    public double Days { get; private set; }

    public string? Restart { get; private set; }

    public bool HasStarted { get; private set; }

    public double AgeDays { get; private set; }

    public bool IsSettling => AgeDays < SettlingDays;

    public bool IsUpset => _directives.IsUpset;

    public ITickResult Tick(DateTime endUtc, ReadOnlySpan<Reading> readings)
    {
        Days = (endUtc - Signals.NowUtc).TotalDays;
        Signals.Tick(endUtc, readings);
        Restart = !Signals.HasHeard || TryAdvance() ? null : Recover();
        return this;
    }

    public void Apply(params ReadOnlySpan<Directive> directives)
    {
        foreach (var directive in directives)
        {
            _directives.Apply(directive);
        }
    }

    public IProbeStatus? OxygenProbe(int tank) => BelievedOxygenProbe(tank);

    /// <inheritdoc cref="EstimatorChoice.TakeNotice"/>
    public string? TakeNotice() => _choice.TakeNotice();

    public void Persist(StateArchive archive, PlantChanges changes)
    {
        Signals.Persist(archive.Under("signals"));
        _flows.Persist(archive.Under("flows"), changes);
        archive.Under("filter").Keep(Equations.Model, _filter.Belief, changes.KeepsState);
        _corrections.Persist(archive, changes);
        _choice.Persist(archive.Under("estimator"));
        foreach (var channel in Signals.All.Where(channel => changes.SameSignal(channel.Name)))
        {
            channel.Persist(archive.Under("signals").Under(channel.Name));
        }

        foreach (var probe in _probes.Where(probe => changes.SameSignal(probe.Equations.Name)))
        {
            probe.Persist(archive.Under("probes").Under(probe.Equations.Name), changes.KeepsFilter);
        }

        if (changes.KeepsFilter)
        {
            PersistCourse(archive, changes);
        }

        if (archive.IsRestoring && HasStarted)
        {
            ForgetChangedSignals(changes);
            _backup.Save(Signals.NowUtc);
        }
    }

    /// <summary>Call once learning has asked for the shadow filter that it had.</summary>
    public void PersistShadow(StateArchive archive) => _filter.Shadow.Persist(archive);

    private void PersistCourse(StateArchive archive, PlantChanges changes)
    {
        HasStarted = archive.Keep("started", HasStarted);
        AgeDays = archive.Keep("ageDays", AgeDays);
        _startedWithFlow = archive.Keep("withFlow", _startedWithFlow);
        _holdsReleasedBelief = archive.Keep("releasedBelief", _holdsReleasedBelief);
        _fit.Persist(archive.Under("fit"));
        _directives.Persist(archive.Under("dispersion"));
        _directives.PersistUpset(archive);
        foreach (var tank in _aeration)
        {
            tank.Persist(archive.Under("aeration").Under(Equations.Line.Tanks[tank.Tank].Name));
        }
    }

    private void ForgetChangedSignals(PlantChanges changes)
    {
        foreach (var probe in _probes.Where(probe => !changes.SameResponse(probe.Equations.Name)))
        {
            StartUp.AlignLags(_filter, probe);
        }

        foreach (var tank in _aeration)
        {
            if (!changes.SameSignal($"{Equations.Line.Tanks[tank.Tank].Name}.{Quantity.Airflow}"))
            {
                tank.ForgetMeter();
            }
        }
    }

    private Probe? BelievedOxygenProbe(int tank)
    {
        foreach (var probe in _probes)
        {
            if (probe.Measures(tank, Quantity.DO) && !Signals.IsSilent && probe.IsBelieved(Signals.NowUtc))
            {
                return probe;
            }
        }

        return null;
    }

    /// <summary>Returns false if the filter has failed.</summary>
    private bool TryAdvance()
    {
        SetInputs(HasStarted ? Days : 0);
        var ageingDays = Signals.IsSilent ? 0 : Math.Min(Days, LongestAgeingDays);
        if (!StartIfDue(ageingDays) && !(_filter.TryPredict(Days) && _filter.Belief.IsFinite()))
        {
            return false;
        }

        AgeDays += ageingDays;
        _fit.Update(IsSettling ? 0 : ageingDays);
        _corrections.Apply(Signals.NowUtc, Days, IsUpset);
        foreach (var tank in _aeration)
        {
            tank.LearnOxygen(IsUpset ? 0 : Days);
        }

        return _backup.Check(Signals.NowUtc);
    }

    private void SetInputs(double days)
    {
        _flows.Follow(_filter.Inputs, days);
        foreach (var tank in _aeration)
        {
            tank.Follow(BelievedOxygenProbe(tank.Tank), days, IsSettling);
        }

        _noise.Apply(_flows.Rain, days);
    }

    /// <summary>Returns whether a start has taken the place of this tick's prediction.</summary>
    private bool StartIfDue(double ageingDays)
    {
        if (!HasStarted)
        {
            Start();
        }
        else if (_holdsReleasedBelief)
        {
            _corrections.DistrustModel();
            ReleasedBelief.CarryOver(Reinitialise(), _filter);
            _holdsReleasedBelief = false;
            _backup.Save(Signals.NowUtc);
        }
        else if (IsSettling && _flows.InfluentIsKnown && !_startedWithFlow)
        {
            StartAfresh();
        }
        else if (IsSettling && AgeDays + ageingDays >= SettlingDays)
        {
            // The first start knew one reading of each flow, and sludge takes weeks to forget a wrong one. Now a day's means are known.
            StartUp.KeepPattern(Reinitialise(), _filter);
            if (Equations.Traits.FitsOnlyOnceLearned)
            {
                _corrections.DistrustModel();
            }
        }
        else
        {
            return false;
        }

        return true;
    }

    private void Start()
    {
        _corrections.DistrustModel();
        RunUp();
        HasStarted = true;
        AgeDays = 0;
        _startedWithFlow = _flows.InfluentIsKnown;
    }

    private void StartAfresh()
    {
        new Belief(Equations.Model).CopyTo(_filter.Belief);
        Start();
    }

    /// <summary>Starts the filter afresh, but not the line's first day, and returns what it believed before.</summary>
    private Belief Reinitialise()
    {
        var before = new Belief(Equations.Model);
        _filter.CopyTo(before);
        new Belief(Equations.Model).CopyTo(_filter.Belief);
        RunUp();
        return before;
    }

    private void RunUp()
    {
        StartUp.Run(_filter, _flows, _aeration, _probes);
        _corrections.ForgetEstimates();
        Array.ForEach(_probes, probe => probe.Stuck.ForgetEstimate());
        _filter.ForgetFollowers();
        SetInputs(0);
        _backup.Save(Signals.NowUtc);
    }

    private string Recover()
    {
        var name = Equations.Line.Name;
        if (_backup.Failures + 1 >= FailuresBeforeFreshStart)
        {
            StartAfresh();
            return $"The filter of {name} failed repeatedly and has started afresh. Check the plant file's volumes, units and flows.";
        }

        _backup.Restore();
        StartUp.ForgetFastStates(_filter, _probes);
        _filter.ForgetFollowers();
        return $"The filter of {name} failed and has restarted from its last sound state, of {_backup.SavedUtc:u}.";
    }
}
