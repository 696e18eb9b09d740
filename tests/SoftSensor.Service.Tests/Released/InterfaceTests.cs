using System.CommandLine;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Service.Commands;
using SoftSensor.Service.Shell;
using SoftSensor.Service.Tests.Architecture;
using SoftSensor.TestSupport;

namespace SoftSensor.Service.Tests.Released;

/// <summary>Pins the names that users' programs depend on. A line is added to the list when it is offered, and never taken out.</summary>
public sealed partial class InterfaceTests
{
    private static readonly string ListPath = Path.Combine(
        Repository.Root,
        "tests",
        "SoftSensor.Service.Tests",
        "Released",
        "interface.txt"
    );

    [Fact]
    public void Everything_released_is_still_offered_and_everything_offered_is_pinned()
    {
        using var terminal = new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null);
        var schema = JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "config", "plant.schema.json")))!;
        string[] offered =
        [
            .. CommandRegistry.Create(terminal).Subcommands.SelectMany(command => Commands(command, "")),
            .. Keys(schema, ""),
            .. Names(),
            .. Routes(),
            .. Types(),
        ];
        if (Environment.GetEnvironmentVariable("UPDATE_INTERFACE") == "1")
        {
            File.WriteAllText(
                ListPath,
                string.Concat(
                    File.ReadLines(ListPath).Union(offered).Order(StringComparer.Ordinal).Select(line => $"{line}\n")
                )
            );
        }

        var released = File.ReadAllLines(ListPath);

        Assert.Empty(released.Except(offered));
        Assert.True(
            !offered.Except(released).Any(),
            $"New: {string.Join(", ", offered.Except(released))}. To pin it: dotnet test tests/SoftSensor.Service.Tests --filter InterfaceTests -e UPDATE_INTERFACE=1"
        );
    }

    [Fact]
    public void Every_released_type_is_found_through_the_assembly_that_it_was_released_in()
    {
        var types = File.ReadLines(ListPath)
            .Where(line => line.StartsWith("type ", StringComparison.Ordinal))
            .Select(line => line["type ".Length..]);

        Assert.All(types, type => Assert.NotNull(Assembly.Load($"SoftSensor.{type.Split('.')[1]}").GetType(type)));
    }

    private static IEnumerable<string> Commands(Command command, string parent) =>
        [
            $"command {parent}{command.Name}",
            .. command.Options.Select(option => $"command {parent}{command.Name} {option.Name}"),
            .. command.Subcommands.SelectMany(child => Commands(child, $"{parent}{command.Name} ")),
        ];

    private static IEnumerable<string> Keys(JsonNode? schema, string path) =>
        schema is not JsonObject node
            ? []
            :
            [
                .. (node["properties"]?.AsObject() ?? []).SelectMany(key =>
                    Keys(key.Value, $"{path}.{key.Key}").Prepend($"key {path}.{key.Key}")
                ),
                .. (node["enum"]?.AsArray() ?? []).OfType<JsonNode>().Select(choice => $"key {path} = {choice}"),
                .. Keys(node["items"], $"{path}[]"),
            ];

    // The examples' own names for their lines and tanks are no part of the interface.
    private static IEnumerable<string> Names() =>
        from path in Directory.GetFiles(Path.Combine(Repository.Root, "config"), "*.json")
        where !path.EndsWith(".schema.json", StringComparison.Ordinal)
        let plant = PlantFileLoader.Load(path)
        let line = plant.Lines[0] with
        {
            Setpoints = plant.Lines[0].Setpoints ?? new() { Every = TimeSpan.FromMinutes(15), WasteSludge = new() },
        }
        let catalog = new LinePipeline(line, plant.Step, TimeSpan.FromHours(2)).Catalog
        from name in catalog
            .Variables.Select(variable => $"variable {variable.Name} [{variable.Unit}]")
            .Concat(catalog.Alarms.Select(alarm => $"alarm {alarm.Name}"))
        select line.Tanks.Aggregate(
            name.Replace($" {catalog.Line}.", " LINE.", StringComparison.Ordinal),
            (text, tank) => text.Replace($".{tank.Name}.", ".TANK.", StringComparison.Ordinal)
        );

    private static IEnumerable<string> Routes() =>
        from path in Directory.GetFiles(Path.Combine(Repository.Root, "proto", "softsensor", "v1"))
        from route in Route().Matches(File.ReadAllText(path))
        select $"route {route.Groups[1]} {route.Groups[2]}";

    private static IEnumerable<string> Types() =>
        Layers.Libraries.SelectMany(library => library.ExportedTypes).Select(type => $"type {type.FullName}");

    [GeneratedRegex("(get|post): \"([^\"]+)\"")]
    private static partial Regex Route();
}
