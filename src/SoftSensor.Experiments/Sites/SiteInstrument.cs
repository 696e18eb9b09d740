using SoftSensor.Monitoring;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Process.Instruments;
using SoftSensor.Process.Randomness;

namespace SoftSensor.Experiments.Sites;

/// <summary>One signal's way from the truth to a raw value: sampling, lag, noise, lasting errors, faults, unit and scaling.</summary>
internal sealed class SiteInstrument
{
    private const double MeanMinutesBetweenSpikes = 45;
    private static readonly TimeSpan LabSampleTime = TimeSpan.FromHours(8);

    private readonly SignalSettings _settings;
    private readonly UnitConversion _unit;
    private readonly SiteProcess _process;
    private readonly SignalTarget _target;
    private readonly SimulatedProbe _probe;
    private readonly CompositeSampler? _sampler;
    private readonly ProbeErrors? _errors;
    private readonly DateTime _startUtc;
    private readonly double _relativeNoise;
    private readonly TimeSpan _step;
    private readonly List<ScheduledEvent> _faults = [];
    private SeededRandom _meterNoise;
    private SeededRandom _spikes;
    private double? _last;
    private bool _spiked;

    public SiteInstrument(LineSettings line, int signal, SiteProcess process, SiteOptions options, SeededRandom random)
    {
        Signal = signal;
        _settings = line.Signals[signal];
        _process = process;
        _step = options.Step;
        _target = SignalTarget.Parse(_settings.Measures, line)
            ?? throw new BadInputException($"{line.Name} has nothing called {_settings.Measures}.");
        _unit = UnitConversion.Find(_target.Quantity, _settings.Unit)
            ?? throw new BadInputException($"{_settings.Unit} is no unit for {_settings.Measures}.");
        var (noise, relativeNoise, usualResponseMinutes) = _target.Quantity switch
        {
            Quantity.COD or Quantity.TKN => (0, 0.05, 15),
            Quantity.NH4 when _target.Place == Place.Influent => (0, 0.03, 15),
            Quantity.DO => (0.05, 0, 1),
            Quantity.NH4 when _target.IsOfRiver => (0.02, 0, 10),
            Quantity.NO3 => (0.2, 0, 10),
            Quantity.NH4 => (0.15, 0, 10),
            Quantity.PO4 => (0.03, 0, 10),
            Quantity.TSS => (60, 0, 5),
            Quantity.Temperature => (0.03, 0, 0),
            Quantity.Airflow => (0, 0.01, 0),
            Quantity.Flow or Quantity.RecycleFlow or Quantity.CarbonDose or Quantity.MetalDose => (0, 0.02, 0),
            _ => (0.0, 0.0, 0),
        };
        var responseTime =
            _settings.Lab || _target.Quantity == Quantity.Aerating
                ? TimeSpan.Zero
                : _settings.ResponseTime ?? TimeSpan.FromMinutes(usualResponseMinutes);
        _probe = new SimulatedProbe(
            new SensorClass(options.ProbeLags, responseTime, noise * options.NoiseFactor),
            process.TrueValue(_target),
            random.Fork(0)
        );
        _relativeNoise = relativeNoise * options.NoiseFactor;
        _meterNoise = random.Fork(1);
        _spikes = random.Fork(2);
        _sampler = _settings.Composite is { } length ? new CompositeSampler(length) : null;
        _startUtc = options.StartUtc;
        if (options.OrdinaryProbes && !_settings.Lab && ProbeGrade.Of(_target, line) is { } grade)
        {
            _errors = new ProbeErrors(grade, random.Fork(3));
        }
    }

    public int Signal { get; }

    // Faults are sized for what is dissolved in a tank. Solids and sewage are far stronger, and fail by about a tenth of their level.
    private double FaultUnitMgL =>
        _target switch
        {
            { Quantity: Quantity.TSS } => 400,
            { Quantity: Quantity.COD } => 50,
            { Place: Place.Influent } => 5,
            _ => 1,
        };

    public void Add(ScheduledEvent fault) => _faults.Add(fault);

    /// <summary>Follows the truth over the <paramref name="days"/> that end at a time.</summary>
    public void Follow(DateTime timeUtc, double days)
    {
        var truth = _process.TrueValue(_target);
        _probe.Follow(truth, days);
        _sampler?.Add(timeUtc, _process.Plant.Inputs.InfluentM3PerDay * days, truth);
    }

    /// <summary>The raw value at a step, or null where a laboratory takes no sample.</summary>
    public double? Read(DateTime timeUtc)
    {
        if (_settings.Lab && (timeUtc - LabSampleTime).TimeOfDay >= _step)
        {
            return null;
        }

        if (_sampler is not null)
        {
            // A laboratory has no lag, so it shows the bottle's contents at once.
            _probe.Follow(_sampler.MeanMgL, _step.TotalDays);
        }

        var value =
            _probe.Sample() * (_relativeNoise > 0 ? Math.Max(0, 1 + (_relativeNoise * _meterNoise.Gaussian())) : 1);
        value = _errors?.Show(value, (timeUtc - _startUtc).TotalDays) ?? value;
        foreach (var fault in _faults)
        {
            value = fault.Covers(timeUtc) ? Spoil(value, fault, timeUtc) : value;
        }

        _last = value;
        return (_unit.FromModel(value) - _settings.Offset) / _settings.Scale;
    }

    private double Spoil(double value, ScheduledEvent fault, DateTime timeUtc)
    {
        switch (fault.Kind)
        {
            case SiteEventKind.Freeze:
                return _last ?? value;
            case SiteEventKind.Drift:
                return value + (1.5 * FaultUnitMgL * (timeUtc - fault.StartUtc).TotalDays);
            default:
                _spiked = !_spiked && _spikes.Uniform() < _step.TotalMinutes / MeanMinutesBetweenSpikes;
                return _spiked ? value + (FaultUnitMgL * _spikes.Between(5, 8)) : value;
        }
    }
}
