namespace System.Runtime.CompilerServices;

/// <summary>
/// Lets this assembly use another's internals at run time. The runtime knows it by name, and no library declares it.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName { get; } = assemblyName;
}
