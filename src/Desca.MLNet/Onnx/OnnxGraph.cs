using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>The ONNX graph that ML.NET is building, reached through its internal <c>OnnxContext</c>.</summary>
internal sealed class OnnxGraph(object context)
{
    /// <summary>The variable that holds a column.</summary>
    public string Variable(string column) => (bool)Call(context, "ContainsColumn", [typeof(string)], column)!
        ? (string)Call(context, "GetVariableName", [typeof(string)], column)!
        : throw new NotSupportedException(
            $"The column '{column}' comes from a stage that cannot be exported to ONNX. Export only the stages after it.");

    /// <summary>A constant list of integers.</summary>
    public string Constant(params long[] values) => (string)Call(
        context, "AddInitializer", [typeof(IEnumerable<long>), typeof(IEnumerable<long>), typeof(string), typeof(bool)],
        values, new long[] { values.Length }, null, true)!;

    /// <summary>Applies a standard operator, and returns the variable of its result.</summary>
    /// <param name="operation">The name of the operator.</param>
    /// <param name="inputs">Its input variables.</param>
    /// <param name="attribute">Its attribute, if it needs one: a <see cref="long"/> or a list of them.</param>
    /// <param name="column">The column that the result is, unless it is only a step towards one.</param>
    public string Apply(
        string operation, string[] inputs, (string Name, object Value)? attribute = null,
        DataViewSchema.DetachedColumn? column = null)
    {
        Type text = typeof(string), texts = typeof(IEnumerable<string>);
        string output = (string)Call(
            context, "AddIntermediateVariable", [typeof(DataViewType), text, typeof(bool)],
            column?.Type, column?.Name ?? $"desca.{operation}", column is null)!;
        object name = Call(context, "GetNodeName", [text], operation)!;
        object node =
            Call(context, "CreateNode", [text, texts, texts, text, text], operation, inputs, new[] { output }, name, "")!;
        if (attribute is (string key, object value))
        {
            Call(node, "AddAttribute", [text, value is long ? typeof(long) : typeof(IEnumerable<long>)], key, value);
        }

        return output;
    }

    public static NotSupportedException Differs(string member) => new(
        $"Desca.MLNet cannot take part in ONNX export with this version of ML.NET, whose internals differ: {member} is "
        + "missing or has changed. Update Desca.MLNet, or use Microsoft.ML 5.0 or 6.0.");

    private static object? Call(object target, string method, Type[] parameters, params object?[] arguments) =>
        (target.GetType().GetMethod(method, parameters) ?? throw Differs($"{target.GetType().Name}.{method}"))
            .Invoke(target, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
}
