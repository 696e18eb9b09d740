using SoftSensor.Planning.Operation;

namespace SoftSensor.Monitoring.Tests.Setpoints;

public sealed class FollowWatchTests
{
    private const double MinuteDays = 1.0 / TimeSpan.MinutesPerDay;

    [Theory]
    [InlineData(20_000, 20_200, true)]
    [InlineData(20_000, 50_000, false)]
    [InlineData(50_500, 50_000, false)]
    public void A_recycle_shows_following_only_by_leaving_its_own_flow_for_the_offered_one(
        double offeredM3PerDay,
        double m3PerDay,
        bool follows
    )
    {
        var watch = Watched(offeredM3PerDay, m3PerDay);

        Assert.Equal((follows, !follows), (watch.IsFollowing, watch.IsOnItsOwn));
    }

    [Theory]
    [InlineData(30, true)]
    [InlineData(90, false)]
    public void A_short_lapse_of_the_plans_does_not_hand_the_plant_back(int minutes, bool follows)
    {
        var watch = Watched(20_000, 20_000);

        watch.AddWithoutPlan(minutes * MinuteDays);

        Assert.Equal((follows, !follows), (watch.IsFollowing, watch.IsOnItsOwn));
    }

    private static FollowWatch Watched(double offeredM3PerDay, double m3PerDay)
    {
        var watch = new FollowWatch();
        for (var minute = 0; minute < 4 * 60; minute++)
        {
            watch.AddRecycle(m3PerDay, offeredM3PerDay, ownM3PerDay: 50_000, MinuteDays);
        }

        return watch;
    }
}
