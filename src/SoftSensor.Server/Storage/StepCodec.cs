using System.Buffers.Binary;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Server.Storage;

/// <summary>The two blobs of a step, little-endian. Positions in them refer to the step's <see cref="LineLayout"/>.</summary>
internal static class StepCodec
{
    // A double, then the quality.
    private const int ValueBytes = 9;

    // The signal in 16 bits, the stamp in ticks before the step, then the raw value as a double.
    private const int ReadingBytes = 18;

    // A quality is stored as its position here, so add only at the end.
    private static readonly ValueQuality[] Qualities =
    [
        ValueQuality.Good,
        ValueQuality.Waiting,
        ValueQuality.Settling,
        ValueQuality.Unconfirmed,
        ValueQuality.NoCommunication,
        ValueQuality.SensorFailure,
    ];

    public static byte[] Pack(LineSnapshot snapshot) => Pack([.. snapshot.Values, .. snapshot.Drivers]);

    public static int CountValues(byte[] bytes) => bytes.Length / ValueBytes;

    public static byte[] Pack(ReadOnlySpan<VariableValue> values)
    {
        var bytes = new byte[values.Length * ValueBytes];
        for (var position = 0; position < values.Length; position++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(position * ValueBytes), values[position].Value);
            bytes[(position * ValueBytes) + 8] = (byte)Array.IndexOf(Qualities, values[position].Quality);
        }

        return bytes;
    }

    public static VariableValue ValueAt(byte[] bytes, int position) =>
        new(
            BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(position * ValueBytes)),
            Qualities[bytes[(position * ValueBytes) + 8]]
        );

    public static byte[] Pack(ReadOnlySpan<Reading> readings, DateTime stepUtc)
    {
        var bytes = new byte[readings.Length * ReadingBytes];
        for (var position = 0; position < readings.Length; position++)
        {
            var entry = bytes.AsSpan(position * ReadingBytes);
            BinaryPrimitives.WriteUInt16LittleEndian(entry, (ushort)readings[position].Signal);
            BinaryPrimitives.WriteInt64LittleEndian(entry[2..], (stepUtc - readings[position].TimeUtc).Ticks);
            BinaryPrimitives.WriteDoubleLittleEndian(entry[10..], readings[position].Value);
        }

        return bytes;
    }

    public static IEnumerable<Reading> Readings(byte[] bytes, DateTime stepUtc) =>
        bytes
            .Chunk(ReadingBytes)
            .Select(entry => new Reading(
                BinaryPrimitives.ReadUInt16LittleEndian(entry),
                stepUtc.AddTicks(-BinaryPrimitives.ReadInt64LittleEndian(entry.AsSpan(2))),
                BinaryPrimitives.ReadDoubleLittleEndian(entry.AsSpan(10))
            ));
}
