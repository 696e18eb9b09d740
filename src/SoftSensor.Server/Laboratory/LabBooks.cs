using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Server.Storage;

namespace SoftSensor.Server.Laboratory;

/// <summary>Each line's book, by the line's position. The results of a line that has left the plant file stay in the database.</summary>
internal sealed class LabBooks(
    PlantFile plant,
    IReadOnlyList<LineCatalog> catalogs,
    IReadOnlyList<LineLayout> layouts,
    HistoryStore history,
    Recovery recovery,
    WriteQueue queue,
    TimeProvider time
)
{
    private readonly LabBook[] _books =
    [
        .. plant.Lines.Select(
            (line, index) =>
                new LabBook(
                    index,
                    line.Name,
                    LabSeries.Of(line, catalogs[index]),
                    recovery.LabResults.Where(result => result.Line == line.Name),
                    new EarlierEstimate(history, layouts, plant.Step),
                    queue,
                    time
                )
        ),
    ];

    public LabBook this[int line] => _books[line];
}
