namespace SoftSensor.Process.Simulation;

/// <summary>
/// The non-reactive ten-layer settler of Takács, Patry and Nolasco (1991), with BSM1's parameters.
/// Its state is a column of layers, top first, for the solids and then one for each soluble component.
/// </summary>
internal sealed class TakacsClarifier(double areaM2, double depthM, IBiology biology)
{
    public const int Layers = 10;
    public const int Top = 0;
    public const int Bottom = Layers - 1;

    private const int FeedLayer = 4;
    private const double PracticalVelocityMPerDay = 250;
    private const double VesilindVelocityMPerDay = 474;
    private const double HinderedM3PerG = 0.000576;
    private const double FlocculantM3PerG = 0.00286;
    private const double NonSettleableFraction = 0.00228;
    private const double BlanketThresholdMgL = 3000;

    private readonly double _layersPerM = Layers / depthM;
    private readonly int[] _solubles = biology.Solubles;

    public int StateCount => Layers * (1 + _solubles.Length);

    /// <summary>Fills the clarifier with the feed's water, and puts all of its sludge in the bottom layer.</summary>
    public void Fill(Span<double> state, ReadOnlySpan<double> feed, double underflowSolidsMgL)
    {
        state[..Layers].Clear();
        state[Bottom] = underflowSolidsMgL;
        for (var column = 0; column < _solubles.Length; column++)
        {
            state.Slice((column + 1) * Layers, Layers).Fill(feed[_solubles[column]]);
        }
    }

    /// <summary>The composition of a layer, whose solids are made up like the feed's at that instant.</summary>
    public void Composition(ReadOnlySpan<double> state, ReadOnlySpan<double> feed, int layer, Span<double> liquor)
    {
        var feedSolids = biology.SolidsMgL(feed);
        var thickening = feedSolids > 0 ? state[layer] / feedSolids : 0;
        for (var component = 0; component < feed.Length; component++)
        {
            liquor[component] = feed[component] * thickening;
        }

        for (var column = 0; column < _solubles.Length; column++)
        {
            liquor[_solubles[column]] = state[((column + 1) * Layers) + layer];
        }
    }

    public void Rates(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> feed,
        double effluentM3PerDay,
        double underflowM3PerDay,
        Span<double> ratesPerDay
    )
    {
        var upPerDay = effluentM3PerDay / areaM2 * _layersPerM;
        var downPerDay = underflowM3PerDay / areaM2 * _layersPerM;
        var feedSolids = biology.SolidsMgL(feed);
        Carry(state[..Layers], feedSolids, upPerDay, downPerDay, ratesPerDay);
        Settle(state[..Layers], NonSettleableFraction * feedSolids, ratesPerDay);
        for (var column = 0; column < _solubles.Length; column++)
        {
            var start = (column + 1) * Layers;
            Carry(state.Slice(start, Layers), feed[_solubles[column]], upPerDay, downPerDay, ratesPerDay[start..]);
        }
    }

    private static void Carry(
        ReadOnlySpan<double> column,
        double feed,
        double upPerDay,
        double downPerDay,
        Span<double> rates
    )
    {
        for (var layer = Top; layer < FeedLayer; layer++)
        {
            rates[layer] = upPerDay * (column[layer + 1] - column[layer]);
        }

        rates[FeedLayer] = (upPerDay + downPerDay) * (feed - column[FeedLayer]);
        for (var layer = FeedLayer + 1; layer < Layers; layer++)
        {
            rates[layer] = downPerDay * (column[layer - 1] - column[layer]);
        }
    }

    private static double GravityFlux(double solidsMgL, double nonSettleableMgL)
    {
        var settleable = solidsMgL - nonSettleableMgL;
        var velocity =
            VesilindVelocityMPerDay
            * (Math.Exp(-HinderedM3PerG * settleable) - Math.Exp(-FlocculantM3PerG * settleable));
        return solidsMgL * Math.Clamp(velocity, 0, PracticalVelocityMPerDay);
    }

    private void Settle(ReadOnlySpan<double> solids, double nonSettleableMgL, Span<double> rates)
    {
        var own = GravityFlux(solids[Top], nonSettleableMgL);
        for (var layer = Top; layer < Bottom; layer++)
        {
            var below = GravityFlux(solids[layer + 1], nonSettleableMgL);
            var unhindered = layer < FeedLayer && solids[layer + 1] <= BlanketThresholdMgL;
            var moved = (unhindered || own < below ? own : below) * _layersPerM;
            rates[layer] -= moved;
            rates[layer + 1] += moved;
            own = below;
        }
    }
}
