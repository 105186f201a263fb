using Desca;

namespace FindPartners;

/// <summary>Two images of one scene in different modalities. Only the final count looks at which belong together.</summary>
public sealed record Scene(string Name, GrayImage Query, GrayImage Partner)
{
    /// <summary>From folders that each hold fixed.png and moving.png.</summary>
    public static Scene[] FromFolder(string folder) =>
    [
        .. Directory.GetDirectories(folder).Order(StringComparer.Ordinal).Select(path => new Scene(
            Path.GetFileName(path),
            ImageFile.ReadGray(Path.Combine(path, "fixed.png")),
            ImageFile.ReadGray(Path.Combine(path, "moving.png")))),
    ];

    /// <summary>Two MRI contrasts, and six parts of a photograph, each in red and, a little shifted, in blue.</summary>
    public static Scene[] FromSampleImages(string folder)
    {
        const int Side = 112, Step = 120;
        GrayImage Read(string file, int? channel = null) =>
            ImageFile.ReadGray(Path.Combine(folder, file), new ImageReadOptions { Channel = channel });
        static GrayImage Cut(GrayImage image, int x, int y) => Homography.Translation(-x, -y).Warp(image, Side, Side);

        GrayImage red = Read("motorcycle-left.png", channel: 0), blue = Read("motorcycle-left.png", channel: 2);
        return
        [
            new("brain", Read("brain-t1.png"), Read("brain-pd-rotated.png")),
            .. from y in Enumerable.Sequence(0, Step, Step)
               from x in Enumerable.Sequence(0, 2 * Step, Step)
               select new Scene($"motorcycle at ({x}, {y})", Cut(red, x, y), Cut(blue, x + 8, y + 5)),
        ];
    }
}
