using System.Numerics.Tensors;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>Compares two descriptors, slot by slot. See <see cref="DescaCatalog.DescaPairFeatures"/>.</summary>
public sealed class DescaPairFeaturesTransformer : DescaColumnTransformer
{
    internal const string Kind = "pair features";

    private readonly string _firstColumnName;
    private readonly string _secondColumnName;

    internal DescaPairFeaturesTransformer(string outputColumnName, string firstColumnName, string secondColumnName)
        : base(outputColumnName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(firstColumnName);
        ArgumentException.ThrowIfNullOrWhiteSpace(secondColumnName);
        (_firstColumnName, _secondColumnName) = (firstColumnName, secondColumnName);
    }

    internal static DescaPairFeaturesTransformer Load(SavedSettings saved) =>
        new(saved.Get<string>("output"), saved.Get<string>("first"), saved.Get<string>("second"));

    internal override SavedSettings GetSettings() => new(Kind)
    {
        { "output", OutputColumnName },
        { "first", _firstColumnName },
        { "second", _secondColumnName },
    };

    private protected override AddedColumns Bind(DataViewSchema inputSchema)
    {
        DataViewSchema.Column first =
            inputSchema.Require(_firstColumnName, "a known-size vector of Single", type => LengthOf(type) > 0);
        int length = LengthOf(first.Type);
        DataViewSchema.Column second = inputSchema.Require(
            _secondColumnName, $"a vector of Single as long as '{_firstColumnName}'", type => LengthOf(type) == length);
        if (2L * length + 1 > Getters.MaxVectorLength)
        {
            throw new InvalidOperationException(
                $"The column '{_firstColumnName}' has {length} values, and twice that does not fit in a vector. "
                + "Raise the stride.");
        }

        return AddedColumns.One(
            Schemas.NamedVector(OutputColumnName, [2 * length + 1], () => SlotNames(first.SlotNamesOrNumbers(length))),
            [first, second],
            row => CreateGetter(DenseReader(row, first, length), DenseReader(row, second, length), length));
    }

    private static int LengthOf(DataViewType type) =>
        type is VectorDataViewType vector && vector.ItemType == NumberDataViewType.Single ? vector.Size : 0;

    private static IEnumerable<string> SlotNames(string[] slots) =>
        [.. slots.Select(slot => $"difference of {slot}"), .. slots.Select(slot => $"product of {slot}"), "distance"];

    private static ValueGetter<VBuffer<float>> CreateGetter(Func<float[]> readFirst, Func<float[]> readSecond, int length) =>
        (ref VBuffer<float> features) =>
        {
            (float[] first, float[] second) = (readFirst(), readSecond());
            Span<float> values = Getters.Reuse(ref features, 2 * length + 1), difference = values[..length];
            TensorPrimitives.Subtract(first, second, difference);
            TensorPrimitives.Abs(difference, difference);
            TensorPrimitives.Multiply(first, second, values.Slice(length, length));
            values[^1] = TensorPrimitives.Distance(first, second);
        };

    private static Func<float[]> DenseReader(DataViewRow row, DataViewSchema.Column column, int length)
    {
        ValueGetter<VBuffer<float>> read = row.GetGetter<VBuffer<float>>(column);
        VBuffer<float> vector = default;
        float[] values = new float[length];
        return () =>
        {
            read(ref vector);
            if (vector.Length == length)
            {
                vector.CopyTo(values);
            }
            else if (vector.Length == 0)
            {
                // This is what a null array becomes.
                Array.Fill(values, float.NaN);
            }
            else
            {
                throw new InvalidOperationException(
                    $"The vector in column '{column.Name}' has {vector.Length} values, but its type declares {length}.");
            }

            return values;
        };
    }
}
