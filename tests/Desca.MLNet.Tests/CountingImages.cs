namespace Desca.Tests;

/// <summary>Rows whose image column counts how often it is read, as if each read decoded a file.</summary>
internal sealed class CountingImages(GrayImage image)
{
    [NoColumn]
    public int Reads { get; private set; }

    [GrayImageType]
    public GrayImage Image
    {
        get
        {
            Reads++;
            return image;
        }
    }

    public float[] Tags { get; } = [1, 2, 3];
}
