namespace Desca.Tests;

/// <summary>A test on the evaluation data, which is not ours to redistribute.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SharedDataFactAttribute : FactAttribute
{
    public SharedDataFactAttribute()
    {
        if (Repository.SharedData.Length == 0)
        {
            Skip = "Set DESCA_DATA to the folder of the evaluation data to run this test.";
        }
    }
}
