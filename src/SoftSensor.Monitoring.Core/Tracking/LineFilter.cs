using SoftSensor.Estimation.Detection;
using SoftSensor.Estimation.Filters;
using SoftSensor.Estimation.Models;
using SoftSensor.LineModels.Lines;
using SoftSensor.Monitoring.Probes;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Numerics.Matrices;

namespace SoftSensor.Monitoring.Tracking;

/// <summary>A line's estimator with its inputs. Every change goes through here, so that whatever follows the estimator keeps step.</summary>
internal sealed class LineFilter : IProbedFilter, IFilterStatus
{
    private readonly IEstimator _estimator;
    private readonly int[] _uptakeOutputs;
    private readonly double[] _values;
    private readonly Dictionary<int, int> _unexplained = [];

    public LineFilter(LineEquations equations, IEstimator estimator)
    {
        Equations = equations;
        _estimator = estimator;
        Shadow = new ShadowFilter(estimator);
        UsedResults = new UsedResults(estimator);
        Inputs = new double[equations.Model.InputCount];
        _values = new double[equations.Model.Outputs.Count];
        _uptakeOutputs = [.. equations.Tanks.Select((_, tank) => equations.OutputOf(tank, "OxygenUptake"))];
        foreach (
            var target in equations.Probes.Select(probe => probe.Target).Where(target => target.Place == Place.Tank)
        )
        {
            if (equations.Tanks[target.Tank].UnexplainedOf(target.Quantity) is { } unexplained)
            {
                _unexplained[equations.StateBehind(target).Index] = unexplained.Index;
            }
        }
    }

    public LineEquations Equations { get; }

    public Belief Belief => _estimator.Belief;

    public double[] Inputs { get; }

    public double[] NoisePerDay => _estimator.NoisePerDay;

    public double[] Learning => _estimator.Learning;

    public ReadOnlySpan<double> Mean => Belief.Mean;

    /// <summary>Null until there are changes to watch for.</summary>
    public ChangeDetector? Detector { get; private set; }

    public ShadowFilter Shadow { get; }

    public UsedResults UsedResults { get; }

    public Innovation LastInnovation { get; private set; }

    public bool HasShadow => Shadow.IsRunning;

    ReadOnlySpan<double> IFilterStatus.Inputs => Inputs;

    ReadOnlySpan<double> IFilterStatus.NoisePerDay => NoisePerDay;

    public double Variance(StateVariable state) => Belief.Covariance[state.Index, state.Index];

    public double Output(int output)
    {
        Equations.Model.Outputs.Evaluate(Mean, Inputs, _values);
        return _values[output];
    }

    public Prediction Concentration(int state)
    {
        var covariance = Belief.Covariance;
        if (!_unexplained.TryGetValue(state, out var extra))
        {
            return new(Mean[state], covariance[state, state]);
        }

        var variance = covariance[state, state] + (2 * covariance[state, extra]) + covariance[extra, extra];
        return new(Mean[state] + Mean[extra], Math.Max(0, variance));
    }

    /// <summary>What a sensor should read at the present mean.</summary>
    public double Reading(int measurement)
    {
        var value = 0.0;
        Equations.Model.Measurements[measurement].Evaluate(Mean, Inputs, new Span<double>(ref value));
        return value;
    }

    public double UptakePerDay(int tank) => TimeSpan.HoursPerDay * Output(_uptakeOutputs[tank]);

    public Prediction Expect(int measurement) => _estimator.Expect(measurement, Inputs);

    public Prediction InShadow(int state) => Shadow.Estimate(state);

    public Evidence Strongest(int change) => Detector!.Strongest(change);

    public void Estimate(OutputEstimates outputs) => outputs.Update(Belief, Inputs);

    public void MultiplyCovariance(SparseRow gradient, DenseMatrix product) =>
        Kernels.Multiply(gradient, Belief.Covariance, product);

    public void CopyTo(Belief copy) => Belief.CopyTo(copy);

    public void WatchFor(IEnumerable<Hypothesis> changes) => Detector = new ChangeDetector(_estimator, changes);

    public bool TryPredict(double days)
    {
        if (!TryPredictAlone(days))
        {
            return false;
        }

        Detector?.FollowPrediction(days);
        UsedResults.Trace?.FollowPrediction();
        Shadow.FollowPrediction(Inputs, days);
        return true;
    }

    /// <summary>For the run through the past, which nothing follows.</summary>
    public bool TryPredictAlone(double days) => _estimator.TryPredict(Inputs, days);

    public void Correct(int measurement, double reading, double noiseVariance)
    {
        LastInnovation = _estimator.Correct(measurement, Inputs, reading, noiseVariance);
        Detector?.FollowCorrection(measurement, LastInnovation);
        UsedResults.Trace?.FollowCorrection();
        Shadow.FollowCorrection(measurement, Inputs, reading, noiseVariance);
    }

    public void Reset(int state, double value, double variance)
    {
        Belief.Reset(state, value, variance);
        Detector?.FollowReset(state);
        UsedResults.Trace?.FollowReset(state);
        Shadow.FollowReset(state, value, variance);
    }

    /// <summary>Call when the belief has been replaced, since what followed the old one says nothing of it.</summary>
    public void ForgetFollowers()
    {
        Detector?.Forget();
        UsedResults.Forget();
        Shadow.Stop();
    }

    public void SetInput(InputVariable input, double value) => Inputs[input.Index] = value;

    public void AddVariance(StateVariable state, double variance) =>
        Belief.Covariance[state.Index, state.Index] += variance;

    /// <summary>Sets a state's process noise as a multiple of its prior's.</summary>
    public void ScaleNoise(StateVariable state, double factor) =>
        NoisePerDay[state.Index] = factor * state.Prior.NoisePerDay;
}
