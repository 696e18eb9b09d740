using System.Buffers.Binary;
using SoftSensor.Monitoring.Lines;

namespace SoftSensor.Server.Storage;

/// <summary>One variable over some steps. The default has none.</summary>
internal record struct Summary(int Count, int GoodCount, double Mean, double Lowest, double Highest)
{
    // Two counts of 16 bits, which hold an hour of seconds, and three floats.
    private const int Bytes = 16;

    public static byte[] Pack(ReadOnlySpan<Summary> summaries)
    {
        var bytes = new byte[summaries.Length * Bytes];
        for (var position = 0; position < summaries.Length; position++)
        {
            var entry = bytes.AsSpan(position * Bytes);
            BinaryPrimitives.WriteUInt16LittleEndian(entry, (ushort)summaries[position].Count);
            BinaryPrimitives.WriteUInt16LittleEndian(entry[2..], (ushort)summaries[position].GoodCount);
            BinaryPrimitives.WriteSingleLittleEndian(entry[4..], (float)summaries[position].Mean);
            BinaryPrimitives.WriteSingleLittleEndian(entry[8..], (float)summaries[position].Lowest);
            BinaryPrimitives.WriteSingleLittleEndian(entry[12..], (float)summaries[position].Highest);
        }

        return bytes;
    }

    public static Summary At(byte[] bytes, int position)
    {
        var entry = bytes.AsSpan(position * Bytes);
        return new(
            BinaryPrimitives.ReadUInt16LittleEndian(entry),
            BinaryPrimitives.ReadUInt16LittleEndian(entry[2..]),
            BinaryPrimitives.ReadSingleLittleEndian(entry[4..]),
            BinaryPrimitives.ReadSingleLittleEndian(entry[8..]),
            BinaryPrimitives.ReadSingleLittleEndian(entry[12..])
        );
    }

    /// <summary>A value that is missing, or only a guess before any reading, has no part in a summary.</summary>
    public static Summary Of(VariableValue? value) =>
        value is { Quality: not ValueQuality.Waiting, Value: var number } && double.IsFinite(number)
            ? new(1, value.Value.Quality == ValueQuality.Good ? 1 : 0, number, number, number)
            : default;

    public void Add(Summary other)
    {
        if (Count == 0)
        {
            this = other;
        }
        else if (other.Count > 0)
        {
            Count += other.Count;
            GoodCount += other.GoodCount;
            Mean += (other.Mean - Mean) * other.Count / Count;
            Lowest = Math.Min(Lowest, other.Lowest);
            Highest = Math.Max(Highest, other.Highest);
        }
    }
}
