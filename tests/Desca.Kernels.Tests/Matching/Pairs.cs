using System.Numerics;

namespace Desca.Tests;

/// <summary>Synthetic problems with known answers. The second image of a pair is always in another modality.</summary>
internal static class Pairs
{
    /// <summary>Reverses the contrast of the darker half of the range, which no gain and offset can undo.</summary>
    public static float OtherModality(float value) => MathF.Abs(MathF.Cos(0.8f * MathF.PI * value));

    /// <summary>A square in front of a background, each with its own motion. The flow is unknown where B cannot see.</summary>
    public static (GrayImage A, GrayImage B, FlowField Truth) TwoLayers(int width, int height, Vector2 background, Vector2 square)
    {
        (Func<double, double, float> far, Func<double, double, float> near) = (TestImages.Scene(1), TestImages.Scene(2));
        bool InSquare(Vector2 p) => Math.Abs(p.X - width / 2) < height / 4 && Math.Abs(p.Y - height / 2) < height / 4;
        float Shade(Vector2 onSquare, Vector2 onBackground) =>
            InSquare(onSquare) ? near(onSquare.X, onSquare.Y) : far(onBackground.X, onBackground.Y);
        Vector2 Truth(Vector2 p)
        {
            Vector2 flow = InSquare(p) ? square : background, q = p + flow;
            bool isHidden = q.X < 0 || q.Y < 0 || q.X > width - 1 || q.Y > height - 1 || (!InSquare(p) && InSquare(q - square));
            return isHidden ? new(float.NaN) : flow;
        }

        return (
            TestImages.From(width, height, (x, y) => Shade(new(x, y), new(x, y))),
            TestImages.From(
                width, height, (x, y) => OtherModality(Shade(new Vector2(x, y) - square, new Vector2(x, y) - background))),
            new FlowField(width, height, [.. Enumerable.Range(0, width * height).Select(i => Truth(new(i % width, i / width)))]));
    }

    public static CostVolume RandomCosts(int width, int height, int labels, int seed, int worst = byte.MaxValue)
    {
        var volume = new CostVolume(width, height, labels);
        var random = new Random(seed);
        volume.Costs.Fill(CostVolume.Impossible);
        for (int pixel = 0; pixel < width * height; pixel++)
        {
            random.GetItems([.. Enumerable.Range(0, worst + 1).Select(cost => (byte)cost)], volume[pixel]);
        }

        return volume;
    }

    /// <summary>A texture, and the same deformed by a flow.</summary>
    public static (GrayImage A, GrayImage B, FlowField Truth) Deformed(
        int width, int height, Func<Vector2, Vector2> flow, float zoom = 1)
    {
        Func<double, double, float> scene = TestImages.Scene(3);
        float Shade(Vector2 p) => scene(p.X / zoom, p.Y / zoom);
        Vector2 Truth(Vector2 p) =>
            Vector2.Clamp(p + flow(p), default, new(width - 1, height - 1)) == p + flow(p) ? flow(p) : Vector2.NaN;
        return (
            TestImages.From(width, height, (x, y) => Shade(new Vector2(x, y) + flow(new(x, y)))),
            TestImages.From(width, height, (x, y) => OtherModality(Shade(new(x, y)))),
            new FlowField(width, height, [.. Enumerable.Range(0, width * height).Select(i => Truth(new(i % width, i / width)))]));
    }

    /// <summary>The least factor by which a flow changes a pixel's area. It is negative at a fold.</summary>
    public static float LeastJacobian(FlowField flow) => (
        from y in Enumerable.Range(0, flow.Height - 1)
        from x in Enumerable.Range(0, flow.Width - 1)
        select Vector2.Cross(Vector2.UnitX + flow[x + 1, y] - flow[x, y], Vector2.UnitY + flow[x, y + 1] - flow[x, y])).Min();

    public static GrayImage Sample(string name) => ImageFile.ReadGray(Repository.SampleImage(name));
}
