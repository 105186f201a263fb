using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>Cuts a pipeline at some of its columns, so that the stages after them can be exported by themselves.</summary>
internal static class OnnxCut
{
    /// <summary>
    /// A view whose columns have the types that the later stages were fitted on, over a source in which each vector has one
    /// dimension. The source gives the graph its inputs, and ONNX's classifiers and regressors take no more dimensions.
    /// </summary>
    public static IDataView At(DataViewSchema schema, string[] names)
    {
        DataViewSchema.Column[] columns =
        [
            .. names.Distinct().Select(name => schema.Require(
                name, "a number, a text or a known-size vector", type => type is PrimitiveDataViewType or VectorDataViewType
                {
                    IsKnownSize: true,
                })),
        ];
        DataViewSchema.Builder fitted = new(), flat = new();
        foreach (DataViewSchema.Column column in columns)
        {
            // The converter would copy every slot's name into the graph, so the annotations are left behind.
            fitted.AddColumn(column.Name, column.Type);
            flat.AddColumn(
                column.Name,
                column.Type is VectorDataViewType vector ? new VectorDataViewType(vector.ItemType, vector.Size) : column.Type);
        }

        return OnnxStage.Of(
            new SchemaOnlyView(fitted.ToSchema()), new SchemaOnlyView(flat.ToSchema()), "OnnxInputs", export: _ => { });
    }
}
