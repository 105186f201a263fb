using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>Reads each column of a cursor at most once a row, however often it is asked. A getter may decode an image.</summary>
internal sealed class HeldRow(DataViewRow input) : DataViewRow
{
    private readonly Delegate?[] _getters = new Delegate?[input.Schema.Count];

    public override DataViewSchema Schema => input.Schema;

    public override long Position => input.Position;

    public override long Batch => input.Batch;

    public override bool IsColumnActive(DataViewSchema.Column column) => input.IsColumnActive(column);

    public override ValueGetter<DataViewRowId> GetIdGetter() => input.GetIdGetter();

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
    {
        _getters[column.Index] ??= column.Type switch
        {
            VectorDataViewType vector => (Delegate)typeof(HeldRow)
                .GetMethod(nameof(HoldVector), BindingFlags.Instance | BindingFlags.NonPublic)!
                .MakeGenericMethod(vector.ItemType.RawType)
                .Invoke(this, [column])!,
            _ when column.Type.RawType == typeof(MLImage) => Hold(BorrowedImages.GetGetter(input, column)),
            _ => Hold(input.GetGetter<TValue>(column)),
        };
        return _getters[column.Index]!.As<TValue>(column);
    }

    private ValueGetter<T> Hold<T>(ValueGetter<T> read)
    {
        T held = default!;
        return Getters.Of(input.OnceARow(() =>
        {
            read(ref held);
            return held;
        }));
    }

    /// <summary>The caller may write into the vector that it gets, so it gets a copy.</summary>
    private ValueGetter<VBuffer<T>> HoldVector<T>(DataViewSchema.Column column)
    {
        ValueGetter<VBuffer<T>> read = Hold(input.GetGetter<VBuffer<T>>(column));
        return (ref VBuffer<T> value) =>
        {
            VBuffer<T> held = default;
            read(ref held);
            held.CopyTo(ref value);
        };
    }
}
