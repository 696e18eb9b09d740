using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Service.Tests.Replay;

namespace SoftSensor.Service.Tests.Commands;

public sealed class CalibrateCommandTests : ReplayBench
{
    private const string Site = """
        // North works
        { "step": "00:05:00", "lines": [{
          "name": "Line1", /* rebuilt */
          "tanks": [{ "name": "Tank1", "volumeM3": 15000, "aeration": "intermittent" }],
          "signals": [
            { "measures": "Tank1.DO", "column": "DO", "responseTime": "00:01:00" },
            { "measures": "Tank1.NO3", "column": "NO3", "responseTime": "00:01:00" },
            { "measures": "Tank1.NH4", "column": "NH4", "responseTime": "00:01:00" }, // cleaned on Mondays
            { "measures": "Tank1.TSS", "column": "MLSS", "lab": true },
            { "measures": "Tank1.Airflow", "column": "Air" },
            { "measures": "Tank1.Temperature", "column": "Temp" },
            { "measures": "Influent.Flow", "column": "Flow" },
            { "measures": "ReturnSludge.Flow", "value": 750 },
            { "measures": "WasteSludge.Flow", "value": 14 }] }] }
        """;

    [Fact]
    public async Task Wrong_constants_are_found_and_the_file_keeps_its_comments()
    {
        await SimulateAsync(
            """
            "parameters": { "ammoniumHalfSaturation": 0.4, "anoxicHydrolysisFactor": 0.45 },
            """,
            days: 10
        );
        MoveLabResultsToTheirOwnFile();

        var (result, fitted) = await CalibrateAsync(Site, Folder.File("lab.csv"));

        Assert.InRange(fitted["ammoniumHalfSaturation"], 0.3, 0.55);
        Assert.InRange(fitted["anoxicHydrolysisFactor"], 0.35, 0.58);
        Assert.Matches("nitrateHalfSaturation +0.5 +not identified", result.Output);
        Assert.DoesNotContain("nitrateHalfSaturation", fitted.Keys);
        Assert.Contains("Tank1.TSS.Lab", result.Output);
        Assert.Matches(
            "would help most: the .* of the influent's daily composite.* narrow the band of Influent",
            result.Output
        );
        Assert.Subset(File.ReadAllLines(Folder.File("new.json")).ToHashSet(), File.ReadAllLines(Plant).ToHashSet());
    }

    [Fact]
    public async Task A_line_that_doses_iron_is_simulated_and_its_wrong_constant_is_at_least_half_mended()
    {
        var dosed = Site.Replace("/* rebuilt */", """ "model": "asm2d", /* rebuilt */""")
            .Replace(
                "\"signals\": [",
                """
                "signals": [{ "measures": "Tank1.PO4", "column": "PO4" }, { "measures": "Tank1.MetalDose", "column": "Iron" },
                """
            );
        await SimulateAsync(""" "parameters": { "ammoniumHalfSaturation": 0.4 },""", days: 6, dosed);

        var (result, fitted) = await CalibrateAsync(dosed);

        Assert.Contains("Line1.Tank1.PO4", File.ReadLines(Folder.File("case/truth.csv")).First());
        Assert.Matches("(?s)precipitation.*Tank1.PO4", result.Output);
        Assert.InRange(fitted["ammoniumHalfSaturation"], 0.3, 0.7);
    }

    [Fact]
    public async Task The_reduced_model_reaches_the_same_alphas_from_wrong_ones_on_either_side()
    {
        static string Reduced(int alpha2) =>
            Site.Replace("/* rebuilt */", $$""" "model": "reduced", "parameters": { "alpha2": {{alpha2}} },""");
        await SimulateAsync("", days: 6);

        var (result, fromBelow) = await CalibrateAsync(Reduced(140));
        var (_, fromAbove) = await CalibrateAsync(Reduced(450));

        Assert.Matches("(?s)alpha1.*alpha2.*alpha3.*alpha4.*Accepted", result.Output);
        Assert.Equal(fromBelow["alpha2"], fromAbove["alpha2"], 0.1 * fromBelow["alpha2"]);
    }

    [Fact]
    public async Task The_laboratory_corrects_the_influents_mean_and_the_summary_says_what_to_do_next()
    {
        const string Composites = """
            "model": "reduced", "influent": { "codMgL": 380, "nh4MgL": 20 },
            """;
        await SimulateAsync("", days: 5);
        var days = Enumerable
            .Range(4, 4)
            .Select(day => $"2025-03-0{day} 08:00,{370 + (day % 2 * 30)},{30 + (day % 2 * 4)}");
        var lab = Folder.Write("lab.csv", string.Join('\n', days.Prepend("Sampled,COD,Ammonium")) + "\n");
        var signals = """
            "signals": [
              { "measures": "Influent.COD", "column": "COD", "lab": true, "composite": "24:00:00" },
              { "measures": "Influent.NH4", "column": "Ammonium", "lab": true, "composite": "24:00:00" },
            """;
        Folder.Write("plant.json", Site.Replace("/* rebuilt */", Composites).Replace("\"signals\": [", signals));
        File.WriteAllText(Plant, string.Join('\n', File.ReadAllLines(Plant).Where(line => !line.Contains("\"Temp\""))));

        var result = await Cli.RunAsync(
            "calibrate",
            Readings,
            lab,
            "--config",
            Plant,
            "--output",
            Folder.File("new.json")
        );

        Assert.Equal(
            new InfluentSettings { CodMgL = 380, Nh4MgL = 32 },
            PlantFileLoader.Load(Folder.File("new.json")).Lines[0].Influent
        );
        Assert.Contains("From 4 composite samples, nh4MgL becomes 32 in place of 20.", result.Output);
        Assert.Contains("The measurement that would help most: the water's temperature", result.Output);
        Assert.Contains("Verdict on Line1", result.Output);
    }

    [Theory]
    [InlineData("--line", "Line1", "Line1 has 0.2 days of readings, and calibration needs 4.")]
    [InlineData("--line", "Lin1", "the nearest is Line1")]
    public async Task A_refusal_writes_nothing(string option, string value, string expected)
    {
        var result = await Cli.RunAsync(
            "calibrate",
            Readings,
            "--config",
            Plant,
            "--output",
            Folder.File("new.json"),
            option,
            value
        );

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, Assert.Single(result.ErrorLines));
        Assert.Equal(2, Directory.GetFiles(Folder.Path).Length);
    }

    [Fact]
    public async Task The_plant_file_is_never_the_output() =>
        Assert.Contains(
            "would overwrite the input",
            (await Cli.RunAsync("calibrate", Readings, "--config", Plant, "--output", Plant)).Error
        );

    private async Task SimulateAsync(string truth, int days, string site = Site)
    {
        var result = await Cli.RunAsync(
            "simulate",
            "--config",
            Folder.Write("true.json", site.Replace("/* rebuilt */", truth)),
            "--output",
            Folder.File("case"),
            "--days",
            $"{days}"
        );
        Assert.True(result.ExitCode == 0, result.Error);
        File.Copy(Folder.File("case/readings.csv"), Readings, overwrite: true);
    }

    private void MoveLabResultsToTheirOwnFile()
    {
        var rows = Cells(File.ReadAllText(Readings));
        var lab = Array.IndexOf(rows[0], "MLSS");
        File.WriteAllLines(Readings, rows.Select(row => string.Join(',', row.Where((_, column) => column != lab))));
        File.WriteAllLines(
            Folder.File("lab.csv"),
            rows[1..]
                .Where(row => row[lab] != "")
                .Reverse()
                .Select(row => $"{row[0]},{row[lab]}")
                .Prepend("Sampled,MLSS")
        );
    }

    private async Task<(CliResult Result, IReadOnlyDictionary<string, double> Parameters)> CalibrateAsync(
        string plant,
        params string[] moreFiles
    )
    {
        var result = await Cli.RunAsync([
            "calibrate",
            Readings,
            .. moreFiles,
            "--config",
            Folder.Write("plant.json", plant),
            "--output",
            Folder.File("new.json"),
        ]);
        Assert.True(result.Output.Contains("Accepted"), result.Output + result.Error);
        return (result, PlantFileLoader.Load(Folder.File("new.json")).Lines[0].Parameters);
    }
}
