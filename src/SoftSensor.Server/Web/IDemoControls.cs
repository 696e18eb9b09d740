namespace SoftSensor.Server.Web;

/// <param name="Id">For the page's request.</param>
/// <param name="Label">For the button.</param>
/// <param name="Story">What happens to the plant. The service is not told.</param>
internal record UpsetButton(string Id, string Label, string Story);

/// <summary>What the page may do to a simulated plant. A service that watches a real one has none.</summary>
internal interface IDemoControls
{
    IReadOnlyList<UpsetButton> Buttons { get; }

    /// <summary>Whether the simulated PLC takes the offered setpoints in place of its own.</summary>
    bool FollowsSetpoints { get; set; }

    void Request(UpsetButton button);
}
