// Finds each image's partner of another modality among many: first by the descriptors of small copies, then by aligning.
// An optional argument names a folder of pairs, CASE/fixed.png and CASE/moving.png, to use in place of the sample images.
using Desca;
using FindPartners;

if (args is not ([] or [_]) || (args is [string given] && !Directory.Exists(given)))
{
    Console.Error.WriteLine("Give no argument, or a folder that holds CASE/{fixed.png,moving.png}.");
    return 2;
}

Scene[] scenes;
try
{
    scenes = args is [string folder]
        ? Scene.FromFolder(folder)
        : Scene.FromSampleImages(Path.Combine(AppContext.BaseDirectory, "images"));
}
catch (ImageFileException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}

var gallery = new Gallery([.. scenes.Select(scene => scene.Partner)]);
(int byFeatures, int confirmed) = (0, 0);
foreach ((int index, Scene scene) in scenes.Index())
{
    int[] ranking = gallery.Rank(scene.Query);
    (int Index, float Score)? found = gallery.Confirm(scene.Query, ranking);
    byFeatures += ranking[0] == index ? 1 : 0;
    confirmed += found?.Index == index ? 1 : 0;
    Console.WriteLine(found is (int partner, float score)
        ? $"{scene.Name} → {scenes[partner].Name}: ranked {Array.IndexOf(ranking, partner) + 1}, alignment score {score:F1}"
        : $"{scene.Name} → no image aligns with it");
}

Console.WriteLine($"Right by features alone: {byFeatures} of {scenes.Length}");
Console.WriteLine($"Right after alignment: {confirmed} of {scenes.Length}");
return 0;
