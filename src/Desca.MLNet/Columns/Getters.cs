using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>What every getter of ours needs.</summary>
internal static class Getters
{
    /// <summary>The longest vector that ML.NET can hold.</summary>
    public const int MaxVectorLength = 0x7FEFFFFF;

    /// <summary>
    /// Makes <paramref name="vector"/> dense, in its own array if that is large enough, and returns its values.
    /// </summary>
    public static Span<T> Reuse<T>(ref VBuffer<T> vector, int length)
    {
        VBufferEditor<T> editor = VBufferEditor.Create(ref vector, length);
        vector = editor.Commit();
        return editor.Values;
    }

    public static ValueGetter<T> Of<T>(Func<T> read) => (ref T value) => value = read();

    /// <summary>Computes a value at most once for each position of the row, however often it is asked for.</summary>
    public static Func<T> OnceARow<T>(this DataViewRow row, Func<T> compute)
    {
        T held = default!;
        long heldAt = long.MinValue;
        return () =>
        {
            if (heldAt != row.Position)
            {
                (held, heldAt) = (compute(), row.Position);
            }

            return held;
        };
    }

    public static void CheckActive(this DataViewRow row, DataViewSchema.Column column)
    {
        if (!row.IsColumnActive(column))
        {
            throw new ArgumentOutOfRangeException(
                nameof(column), $"The column '{column.Name}' is not active. Ask for it when you open the cursor.");
        }
    }

    public static ValueGetter<TValue> As<TValue>(this Delegate getter, DataViewSchema.Column column) =>
        getter as ValueGetter<TValue> ?? throw new InvalidOperationException(
            $"The column '{column.Name}' holds {column.Type.RawType}, but a getter of {typeof(TValue)} was asked for.");
}
