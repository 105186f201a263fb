using System.Numerics.Tensors;

namespace Desca;

/// <summary>An image as seen through a map.</summary>
/// <param name="Values">Finite and smooth, even where there is no data.</param>
/// <param name="Weights">1 where a pixel holds data, fading to 0 where it does not.</param>
internal sealed record ImageView(GrayImage Values, float[] Weights)
{
    /// <summary>The real and the imaginary plane of the orientation field, zero where there is no data.</summary>
    public float[][] Field(OrientationScale scale, Job job)
    {
        var field = OrientationField.Of(Values, scale, job);
        return Weighted([field.Real, field.Imaginary]);
    }

    /// <summary>A plane for each principal component of a descriptor, zero where there is no data.</summary>
    public float[][] Descriptors(DescaExtractor extractor, PrincipalComponents components, Job job)
    {
        DescriptorField field = DescriptorField.Compute(extractor, components, Values, stride: 1, job);
        float[] byComponent = MatrixProduct.Transpose(field.Values, field.Length, Weights.Length);
        return Weighted([.. byComponent.Chunk(Weights.Length)]);
    }

    private float[][] Weighted(float[][] planes)
    {
        foreach (float[] plane in planes)
        {
            TensorPrimitives.Multiply(plane, Weights, plane);
        }

        return planes;
    }
}
