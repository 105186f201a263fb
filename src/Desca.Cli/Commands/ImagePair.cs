namespace Desca.Cli;

/// <summary>The two open inputs of a <see cref="PairCommand"/>.</summary>
internal sealed record ImagePair(ImageSource First, ImageSource Second) : IDisposable
{
    public void Dispose()
    {
        First.Dispose();
        Second.Dispose();
    }
}
