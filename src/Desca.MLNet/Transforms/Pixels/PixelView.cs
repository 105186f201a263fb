using Microsoft.ML;

namespace Desca;

/// <summary>A view with one row for each sampled pixel of each source row's image.</summary>
internal sealed class PixelView(IDataView source, PixelColumns columns) : IDataView
{
    public DataViewSchema Schema => columns.Schema;

    /// <summary>Pixels stream in order, so a trainer must do its own shuffling.</summary>
    public bool CanShuffle => false;

    public long? GetRowCount() => null;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column>? columnsNeeded, Random? rand = null)
    {
        bool[] isActive = Schema.Activity(columnsNeeded);
        ImageColumn? mask = columns.Mask is not null && isActive[source.Schema.Count + PixelColumns.Label] ? columns.Mask : null;
        DataViewSchema.Column[] inputs = [.. source.Schema.Where(column =>
            isActive[column.Index] || column.Index == columns.Image.Column.Index || column.Index == mask?.Column.Index)];
        return new PixelCursor(source.GetRowCursor(inputs), columns with { Mask = mask }, isActive);
    }

    /// <summary>
    /// Gives one cursor, whose kernel already uses every core. To merge several, ML.NET would hold all rows of an image at once.
    /// </summary>
    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column>? columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded, rand)];
}
