using System.Reflection;
using Microsoft.ML;

namespace Desca;

/// <summary>Reaches the internal members of ML.NET's contexts for saving and loading.</summary>
/// <param name="core">The assembly that should have them.</param>
internal sealed class ModelContexts(Assembly core)
{
    /// <summary>The name by which a saved model asks for our loader.</summary>
    public const string LoaderName = "DescaTransformer";

    private const BindingFlags AnyInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>The version in ML.NET's own header. It stays as it is, because the payload has its own.</summary>
    private const uint HeaderVersion = 0x00010001;

    public static ModelContexts Installed { get; } = new(typeof(ModelSaveContext).Assembly);

    public BinaryWriter BeginSave(ModelSaveContext context)
    {
        // A model that saves but cannot load would be found out too late.
        (object version, _, _) = FindLoadMembers();
        Type type = FindType("ModelSaveContext");
        FindMethod(type, "SetVersionInfo", version.GetType()).Invoke(context, [version]);
        return (BinaryWriter)FindField(type, "Writer", typeof(BinaryWriter)).GetValue(context)!;
    }

    public BinaryReader BeginLoad(object context)
    {
        (object version, MethodInfo checkAtModel, FieldInfo reader) = FindLoadMembers();
        checkAtModel.Invoke(context, BindingFlags.DoNotWrapExceptions, binder: null, [version], culture: null);
        return (BinaryReader)reader.GetValue(context)!;
    }

    private (object Version, MethodInfo CheckAtModel, FieldInfo Reader) FindLoadMembers()
    {
        Type type = typeof(Type), text = typeof(string), number = typeof(uint);
        _ = FindType("SignatureLoadModel");
        _ = FindConstructor("LoadableClassAttribute", type, type, type, type, text, typeof(string[]));
        object version = FindConstructor("VersionInfo", text, number, number, number, text, text, text)
            .Invoke(["DESCA XF", HeaderVersion, HeaderVersion, HeaderVersion, "Desca.MLNet", LoaderName, null]);
        Type context = FindType("ModelLoadContext");
        return (
            version, FindMethod(context, "CheckAtModel", version.GetType()), FindField(context, "Reader", typeof(BinaryReader)));
    }

    private Type FindType(string name) => core.GetType($"Microsoft.ML.{name}") ?? throw Differs(name);

    private ConstructorInfo FindConstructor(string type, params Type[] parameters) =>
        FindType(type).GetConstructor(AnyInstance, parameters) ?? throw Differs($"the constructor of {type}");

    private static MethodInfo FindMethod(Type type, string name, Type parameter) =>
        type.GetMethod(name, AnyInstance, [parameter]) ?? throw Differs($"{type.Name}.{name}");

    private static FieldInfo FindField(Type type, string name, Type fieldType) =>
        type.GetField(name, AnyInstance) is { } field && field.FieldType == fieldType
            ? field
            : throw Differs($"{type.Name}.{name}");

    private static NotSupportedException Differs(string member) => new(
        $"Desca.MLNet cannot save or load models with this version of ML.NET, whose internals differ: {member} is missing "
        + "or has changed. Update Desca.MLNet, or use Microsoft.ML 5.0 or 6.0.");
}
