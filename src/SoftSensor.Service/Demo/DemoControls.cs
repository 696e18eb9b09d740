using System.Collections.Concurrent;
using SoftSensor.Experiments.Sites;
using SoftSensor.Server.Web;

namespace SoftSensor.Service.Demo;

/// <summary>A button of the page, with the simulator's event behind it.</summary>
internal sealed record DemoUpset(string Id, string Label, string Story, SiteEventKind Kind)
    : UpsetButton(Id, Label, Story);

/// <summary>What the page can do to the simulated plant. Only <c>demo</c> has one.</summary>
internal sealed class DemoControls : IDemoControls
{
    public static readonly DemoUpset ShockLoad = new(
        "shock-load",
        "Shock load",
        "The sewage's biodegradable COD triples for 3 hours.",
        SiteEventKind.Organic
    );

    private readonly ConcurrentDictionary<UpsetButton, bool> _requested = new();

    public static IReadOnlyList<DemoUpset> All { get; } =
    [
        ShockLoad,
        new(
            "aeration-failure",
            "Aeration failure",
            "An air pipe bursts: for 4 hours, 85 % of the metered air misses the tank.",
            SiteEventKind.Air
        ),
        new("probe-fault", "Probe fault", "The nitrate probe sticks for 10 hours.", SiteEventKind.Freeze),
    ];

    public IReadOnlyList<UpsetButton> Buttons => All;

    public bool FollowsSetpoints
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    public void Request(UpsetButton button) => _requested[button] = true;

    public IEnumerable<DemoUpset> TakeRequests() => All.Where(upset => _requested.TryRemove(upset, out _));
}
