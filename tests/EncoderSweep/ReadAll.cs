#:project ../../src/Desca.Imaging/Desca.Imaging.csproj
#:property PublishAot=false

// Reads each file named on standard input, and writes FILE.read: the width, the height, the number of channels and whether
// the last is alpha as 32-bit integers, then each channel as floats. A refusal goes to FILE.refused.
using System.Runtime.InteropServices;
using Desca;

while (Console.ReadLine() is string path)
{
    try
    {
        RasterImage image = ImageFile.Read(path);
        using FileStream output = File.Create(path + ".read");
        output.Write(MemoryMarshal.AsBytes<int>([image.Width, image.Height, image.ChannelCount, image.HasAlpha ? 1 : 0]));
        for (int channel = 0; channel < image.ChannelCount; channel++)
        {
            output.Write(MemoryMarshal.AsBytes(image.GetChannel(channel).Pixels));
        }
    }
    catch (ImageFileException refusal)
    {
        File.WriteAllText(path + ".refused", refusal.Message);
    }
}
