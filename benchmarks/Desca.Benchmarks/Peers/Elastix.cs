using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Desca.Benchmarks;

/// <summary>The elastix program (Klein, Staring and others, 2010), which must be on the path.</summary>
internal static class Elastix
{
    /// <summary>An affine map by Mattes mutual information on four levels, started with the centres on each other.</summary>
    private const string Parameters = """
        (Registration "MultiResolutionRegistration")
        (FixedImagePyramid "FixedSmoothingImagePyramid")
        (MovingImagePyramid "MovingSmoothingImagePyramid")
        (NumberOfResolutions 4)
        (Transform "AffineTransform")
        (AutomaticTransformInitialization "true")
        (AutomaticScalesEstimation "true")
        (Metric "AdvancedMattesMutualInformation")
        (NumberOfHistogramBins 32)
        (Optimizer "AdaptiveStochasticGradientDescent")
        (MaximumNumberOfIterations 256)
        (ImageSampler "RandomCoordinate")
        (NumberOfSpatialSamples 2048)
        (NewSamplesEveryIteration "true")
        (Interpolator "LinearInterpolator")
        (Resampler "DefaultResampler")
        (ResampleInterpolator "FinalBSplineInterpolator")
        (WriteResultImage "false")

        """;

    public static Homography? Align(GrayImage fixedImage, GrayImage moving)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string In(string name) => Path.Join(folder.FullName, name);
        try
        {
            ImageFile.Write(In("fixed.png"), RasterImage.FromGray(fixedImage, SampleType.UInt8));
            ImageFile.Write(In("moving.png"), RasterImage.FromGray(moving, SampleType.UInt8));
            File.WriteAllText(In("affine.txt"), Parameters);
            string[] arguments = ["-f", In("fixed.png"), "-m", In("moving.png"), "-p", In("affine.txt"), "-out", In("")];
            using Process elastix = Process.Start(new ProcessStartInfo("elastix", arguments) { RedirectStandardOutput = true })!;
            elastix.StandardOutput.ReadToEnd();
            elastix.WaitForExit();
            return elastix.ExitCode == 0 ? Parse(File.ReadAllText(In("TransformParameters.0.txt"))) : null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The file holds the map from fixed to moving, as a matrix about a centre and then a shift.</summary>
    private static Homography Parse(string text)
    {
        double[] Numbers(string key) =>
            Array.ConvertAll(Regex.Match(text, $@"\({key} ([^)]*)\)").Groups[1].Value.Split(' '), double.Parse);
        (double[] p, double[] centre) = (Numbers("TransformParameters"), Numbers("CenterOfRotationPoint"));
        var aboutOrigin = new Homography(p[0], p[1], p[4] + centre[0], p[2], p[3], p[5] + centre[1], 0, 0, 1);
        return (aboutOrigin * Homography.Translation(-centre[0], -centre[1])).Invert();
    }
}
