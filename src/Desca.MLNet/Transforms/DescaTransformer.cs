using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>
/// What all transformers of this library share: they are lazy, immutable, safe between threads, and can be saved.
/// </summary>
public abstract class DescaTransformer : ITransformer
{
    private protected DescaTransformer()
    {
    }

    /// <inheritdoc/>
    public abstract bool IsRowToRowMapper { get; }

    /// <summary>The method of the catalog that makes this transform, by which errors name it.</summary>
    private protected abstract string CatalogName { get; }

    /// <inheritdoc/>
    public abstract DataViewSchema GetOutputSchema(DataViewSchema inputSchema);

    /// <inheritdoc/>
    public abstract IDataView Transform(IDataView input);

    /// <inheritdoc/>
    public abstract IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema);

    /// <summary>Called by <c>Model.Save</c>.</summary>
    /// <exception cref="NotSupportedException">
    /// The internals of the installed ML.NET differ from those that saving needs.
    /// </exception>
    public void Save(ModelSaveContext ctx)
    {
        ArgumentNullException.ThrowIfNull(ctx);
        Payload.Write(ModelContexts.Installed.BeginSave(ctx), GetSettings().ToUtf8());
    }

    /// <summary>The output schema while fitting, when columns that scoring can do without must be there too.</summary>
    internal virtual DataViewSchema GetTrainingSchema(DataViewSchema inputSchema) => GetOutputSchema(inputSchema);

    internal abstract SavedSettings GetSettings();
}
