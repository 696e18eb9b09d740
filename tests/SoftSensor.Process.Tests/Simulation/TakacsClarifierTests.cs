using SoftSensor.Process.Kinetics;
using SoftSensor.Process.Randomness;
using SoftSensor.Process.Simulation;
using static SoftSensor.Process.Simulation.TakacsClarifier;

namespace SoftSensor.Process.Tests.Simulation;

public sealed class TakacsClarifierTests
{
    [Fact]
    public void Solids_and_every_soluble_gather_at_the_rate_of_feed_minus_outflows()
    {
        var random = new SeededRandom(1);
        var biology = new Asm1Biology(Asm1Parameters.Default);
        for (var trial = 0; trial < 300; trial++)
        {
            var areaM2 = random.Between(100, 5000);
            var depthM = random.Between(2, 6);
            var clarifier = new TakacsClarifier(areaM2, depthM, biology);
            var effluent = areaM2 * random.Between(0, 40);
            var underflow = areaM2 * random.Between(0, 30);
            double[] state =
            [
                .. Enumerable.Range(0, clarifier.StateCount).Select(_ => Math.Pow(10, random.Between(0, 4.1))),
            ];
            double[] feed = [.. Enumerable.Range(0, Asm1Component.Count).Select(_ => random.Between(0, 1500))];
            double[] fed =
            [
                biology.SolidsMgL(feed),
                .. feed.Where((_, component) => !Asm1Component.IsParticulate(component)),
            ];
            var rates = new double[clarifier.StateCount];

            clarifier.Rates(state, feed, effluent, underflow, rates);

            foreach (var (inflow, column, change) in fed.Zip(state.Chunk(Layers), rates.Chunk(Layers)))
            {
                var expected = (effluent * (inflow - column[Top])) + (underflow * (inflow - column[Bottom]));
                Assert.Equal(expected, change.Average() * areaM2 * depthM, 1e-3);
            }
        }
    }
}
