using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Outlooks;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Rivers;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Planning.Operation;
using SoftSensor.Planning.Savings;
using SoftSensor.Planning.Setpoints;
using SoftSensor.Planning.Wasting;

namespace SoftSensor.Planning.Lines;

/// <summary>All that a line does for its setpoints between requests. It changes no estimate.</summary>
internal sealed class LinePlanning
{
    private readonly ITickResult _line;
    private readonly EffluentDelay _effluent;
    private readonly RiverTracker? _river;
    private readonly LineOperation _operation;
    private readonly WastingPlanner? _wasting;
    private readonly bool _publishesSavings;
    private SavingsLedger? _savings;
    private SavingsForecast? _forecast;
    private ValueQuality _estimatesQuality;

    public LinePlanning(ITickResult line, EffluentDelay effluent, RiverTracker? river)
    {
        _line = line;
        _effluent = effluent;
        _river = river;
        _operation = new LineOperation(line);
        if (line.Equations.Line.Setpoints is not { } settings)
        {
            return;
        }

        _publishesSavings = true;
        _savings = new SavingsLedger(line, _operation, Capture);
        _wasting = settings.WasteSludge is { } wasting ? new WastingPlanner(line, _operation, settings, wasting) : null;
        Schedule = settings.Every is { } every ? new SetpointSchedule(line.Equations, settings, every) : null;
        Infos = [.. _savings.Infos, .. _wasting is null ? [] : new[] { _wasting.Info }, .. Schedule?.Infos ?? []];
    }

    /// <summary>The schedule's come last.</summary>
    public IReadOnlyList<VariableInfo> Infos { get; } = [];

    public SetpointSchedule? Schedule { get; }

    /// <summary>The last answer to a supervisor. On a line without a schedule, the plant may be following it.</summary>
    public SetpointPlan? Requested { get; set; }

    /// <summary>Null unless <see cref="PredictSavings"/> was called, and there has been a day to judge by.</summary>
    public PredictedSaving? PredictedSaving => _forecast?.Result;

    /// <summary>A plan for the river also needs the river's probes.</summary>
    private bool LacksRiverProbe => _river?.Drivers is { IsConfirmed: false };

    private ValueQuality Quality =>
        _estimatesQuality == ValueQuality.Good && LacksRiverProbe ? ValueQuality.Unconfirmed : _estimatesQuality;

    private bool HasFeedback => _operation.HasFeedback && !LacksRiverProbe;

    /// <summary>Lets the planner run the model beside the history from now on, if the line can be planned for.</summary>
    public void PredictSavings()
    {
        if (SavingsForecast.Suits(_line.Equations.Line))
        {
            _savings ??= new SavingsLedger(_line, _operation, Capture);
            _forecast = new SavingsForecast(_line.Equations);
        }
    }

    public void BeginStep()
    {
        if (Schedule is not null)
        {
            _operation.Offer(Schedule.InForce, DateTime.MaxValue);
        }
        else if (Requested is not null)
        {
            _operation.Offer(Requested, Requested.ValidUntilUtc);
        }
    }

    public void Tick()
    {
        _operation.Tick();
        _wasting?.Tick();
        if (_savings?.Tick() is { } period)
        {
            _forecast?.Add(period);
        }
    }

    /// <summary>The values of <see cref="Infos"/>.</summary>
    public VariableValue[] EndStep(DateTime timeUtc, ValueQuality estimatesQuality)
    {
        _estimatesQuality = estimatesQuality;
        if (!_publishesSavings)
        {
            return [];
        }

        VariableValue[] wasting = _wasting is null ? [] : [_wasting.Step(estimatesQuality)];
        var scheduled = Schedule?.Step(
            timeUtc,
            Fallback.QualityForPlans(Quality, HasFeedback),
            Capture,
            _operation.Caution
        )
            ?? [];
        return [.. _savings!.Read(estimatesQuality), .. wasting, .. scheduled];
    }

    public LineState Capture()
    {
        var operation = _operation.Capture() with { Wasting = _wasting?.Offer };
        return new(_line, _effluent, _river, Quality, operation) { HasFeedback = HasFeedback };
    }

    public void Persist(StateArchive archive, PlantChanges changes)
    {
        _operation.Persist(archive.Under("operation"), changes);
        _savings?.Persist(archive.Under("savings"), changes);
        _wasting?.Persist(archive.Under("wasting"), changes);
        Schedule?.Persist(archive.Under("setpoints"));
    }
}
