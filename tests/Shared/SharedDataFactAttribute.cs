namespace Desca.Tests;

/// <summary>A test on the evaluation data, which is not ours to redistribute.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SharedDataFactAttribute : FactAttribute
{
    public SharedDataFactAttribute()
    {
        if (!Directory.Exists(Repository.SharedData))
        {
            Skip = "The evaluation data is not in ../shared/data.";
        }
    }
}
