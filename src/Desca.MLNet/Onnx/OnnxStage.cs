using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.ML;

namespace Desca;

/// <summary>Makes a view of ours visible to <c>ConvertToOnnx</c>, as a stage that it exports or that stops it.</summary>
/// <remarks>
/// The converter walks back from the last view for as long as each implements an internal interface. It takes the first that
/// does not for the data source, and so would leave out that stage and all before it without a word. A proxy can implement
/// an internal interface.
/// </remarks>
[SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it at run time.")]
internal class OnnxStage : DispatchProxy
{
    private const string Converter = "Microsoft.ML.OnnxConverter,";

    private IDataView _view = null!;
    private IDataView _source = null!;
    private string _transform = "";
    private Action<OnnxGraph>? _export;

    /// <param name="view">The output of the stage.</param>
    /// <param name="source">Its input.</param>
    /// <param name="transform">The name by which users know the stage.</param>
    /// <param name="export">Adds the stage to a graph. Null for a stage that works on images, which no graph can hold.</param>
    public static IDataView Of(IDataView view, IDataView source, string transform, Action<OnnxGraph>? export = null)
    {
        // A proxy means generating code, which a process without the converter is spared. The converter makes its views anew.
        if (!AppDomain.CurrentDomain.GetAssemblies().Any(IsConverter))
        {
            return view;
        }

        Type exportable = typeof(MLContext).Assembly.GetType("Microsoft.ML.Model.OnnxConverter.ITransformCanSaveOnnx")
            ?? throw OnnxGraph.Differs("ITransformCanSaveOnnx");
        var stage = (OnnxStage)Create(exportable, typeof(OnnxStage));
        (stage._view, stage._source, stage._transform, stage._export) = (view, source, transform, export);
        return (IDataView)stage;
    }

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
    {
        if (targetMethod!.DeclaringType == typeof(IDataView))
        {
            return targetMethod.Invoke(_view, BindingFlags.DoNotWrapExceptions, binder: null, args, culture: null);
        }

        switch (targetMethod.Name)
        {
            case "get_Source":
                return _source;
            case "CanSaveOnnx":
                // Answering no would only stop the walk, and log a warning that nobody sees.
                return _export is not null ? true : throw new NotSupportedException(
                    $"{_transform} cannot be exported to ONNX, because it works on images. Export the stages after it, and "
                    + "compute their input in .NET: ml.Model.ConvertToOnnx(model.LastTransformer, "
                    + "ml.Data.OnnxInputs(model.Transform(data), \"Features\"), stream).");
            case "SaveAsOnnx":
                _export!(new OnnxGraph(args![0]!));
                return null;
            default:
                throw new NotSupportedException($"The output of {_transform} cannot be saved as a view. Save the model.");
        }
    }

    private static bool IsConverter(Assembly assembly) =>
        assembly.FullName?.StartsWith(Converter, StringComparison.Ordinal) == true;
}
