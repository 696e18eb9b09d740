using System.CommandLine;
using SoftSensor.History.Replay;
using SoftSensor.Monitoring;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.PlantFiles.Rules;
using SoftSensor.Monitoring.Text;
using SoftSensor.Service.Arguments;
using SoftSensor.Service.Shell;

namespace SoftSensor.Service.Commands;

internal static class ReplayCommand
{
    public static Command Create(Terminal terminal)
    {
        var config = PlantFileOption.Create();
        var output = new Option<string>("--output")
        {
            Description = "Where to write the estimates, a row for each step. Standard output if no file is asked for.",
            HelpName = "CSV",
        };
        var alarms = new Option<string>("--alarms")
        {
            Description = "Where to write each raising and clearing of an alarm.",
            HelpName = "CSV",
        };
        var report = new Option<string>("--report")
        {
            Description =
                "Where to write a page with plots, a scorecard, alarms, predicted savings, data quality and the verdict.",
            HelpName = "HTML",
        };
        var forecast = new Option<string>("--forecast")
        {
            Description = "How far ahead to forecast, in place of the plant file's horizon.",
            HelpName = "hh:mm:ss",
        };
        var command = new Command(
            "replay",
            "Runs history through the same estimator as the live service, never looking ahead."
        )
        {
            config,
            output,
            alarms,
            report,
            forecast,
        };
        var exports = new ExportArguments(command, ArgumentArity.OneOrMore);
        command.SetWork(
            (parsed, cancellation) =>
            {
                var files = exports.Files(parsed);
                var path = parsed.GetRequiredValue(config);
                var targets = new ReplayTargets(
                    parsed.GetValue(output),
                    parsed.GetValue(alarms),
                    parsed.GetValue(report)
                );
                var plant = PlantFileLoader.Load(path, PlantHistory.Problems);
                OutputPaths.RefuseClashes(
                    [path, .. files],
                    (output.Name, targets.Estimates),
                    (alarms.Name, targets.Alarms),
                    (report.Name, targets.Report)
                );
                plant = parsed.GetValue(forecast) is { } horizon
                    ? plant with
                    {
                        Forecast = ReadHorizon(horizon, plant.Step),
                    }
                    : plant;
                ReplayRun.Run(plant, files, exports.Options(parsed), targets, terminal, cancellation);
            }
        );
        return command;
    }

    private static TimeSpan ReadHorizon(string text, TimeSpan step)
    {
        var horizon = Durations.Parse(text)
            ?? throw new BadInputException($"--forecast {text} is not a duration. Give hh:mm:ss, such as 02:00:00.");
        return ForecastRule.Problem(horizon, step) is { } problem
            ? throw new BadInputException($"--forecast {problem}")
            : horizon;
    }
}
