namespace Desca.Tests;

/// <summary>A test that needs links, signals or a POSIX shell.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute()
    {
        if (OperatingSystem.IsWindows())
        {
            Skip = "It needs a POSIX shell.";
        }
    }
}
