using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>Appends computed columns to rows of a schema.</summary>
internal sealed class ColumnMapper(DataViewSchema inputSchema, AddedColumns added) : IRowToRowMapper
{
    public DataViewSchema InputSchema => inputSchema;

    public DataViewSchema OutputSchema { get; } = inputSchema.With(added.Columns);

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
    [
        .. dependingColumns
            .SelectMany(column => column.Index < inputSchema.Count ? [inputSchema[column.Index]] : added.Inputs)
            .DistinctBy(column => column.Index),
    ];

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns)
    {
        ArgumentNullException.ThrowIfNull(input);
        return input.Schema == inputSchema
            ? Map(input, activeColumns)
            : throw new ArgumentException("The row must have the schema that the mapper was made for.", nameof(input));
    }

    public MappedCursor GetCursor(DataViewRowCursor input, IEnumerable<DataViewSchema.Column> activeColumns) =>
        new(input, Map(input, activeColumns));

    private ComputedRow Map(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) =>
        new(input, OutputSchema, OutputSchema.Activity(activeColumns), added);
}
