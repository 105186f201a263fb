using Microsoft.ML;

namespace Desca;

/// <summary>A column that is computed from other columns of the same row.</summary>
/// <param name="Column">Its name, type and annotations.</param>
/// <param name="Inputs">The columns that it reads.</param>
/// <param name="CreateGetter">Makes its <see cref="ValueGetter{TValue}"/> on an input row.</param>
internal sealed record AddedColumn(
    DataViewSchema.DetachedColumn Column, DataViewSchema.Column[] Inputs, Func<DataViewRow, Delegate> CreateGetter);
