namespace Microsoft.ML;

/// <summary>Stands in for the attribute by which ML.NET finds the loader of a saved component.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class LoadableClassAttribute : Attribute
{
    /// <summary>Has the signature of the real constructor, which is the one that runs.</summary>
    public LoadableClassAttribute(
        Type instType, Type loaderType, Type? argType, Type sigType, string userName, params string[] loadNames)
    {
    }
}
