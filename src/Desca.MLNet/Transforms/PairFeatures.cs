using System.Numerics.Tensors;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>What a match classifier sees of two descriptors a and b: |a − b| and a·b for each slot, and the distance.</summary>
internal static class PairFeatures
{
    public static DataViewSchema.DetachedColumn Column(string name, int length, Func<IReadOnlyList<string>> slotNames) =>
        Schemas.NamedVector(name, [2 * length + 1], () => SlotNames(slotNames()));

    public static void Write(ReadOnlySpan<float> a, ReadOnlySpan<float> b, ref VBuffer<float> features)
    {
        Span<float> values = Getters.Reuse(ref features, 2 * a.Length + 1), difference = values[..a.Length];
        TensorPrimitives.Subtract(a, b, difference);
        TensorPrimitives.Abs(difference, difference);
        TensorPrimitives.Multiply(a, b, values.Slice(a.Length, a.Length));
        values[^1] = TensorPrimitives.Distance(a, b);
    }

    private static IEnumerable<string> SlotNames(IReadOnlyList<string> slots) =>
        [.. slots.Select(slot => $"difference of {slot}"), .. slots.Select(slot => $"product of {slot}"), "distance"];
}
