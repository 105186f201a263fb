using Microsoft.ML;

namespace Desca;

/// <summary>Columns that are computed together from other columns of the same row.</summary>
/// <param name="Columns">Their names, types and annotations.</param>
/// <param name="Inputs">The columns that they read.</param>
/// <param name="CreateGetters">Makes a <see cref="ValueGetter{TValue}"/> for each, in order, on an input row.</param>
internal sealed record AddedColumns(
    DataViewSchema.DetachedColumn[] Columns, DataViewSchema.Column[] Inputs, Func<DataViewRow, Delegate[]> CreateGetters)
{
    public static AddedColumns One(
        DataViewSchema.DetachedColumn column, DataViewSchema.Column[] inputs, Func<DataViewRow, Delegate> createGetter) =>
        new([column], inputs, row => [createGetter(row)]);
}
