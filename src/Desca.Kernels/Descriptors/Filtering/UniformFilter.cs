namespace Desca;

/// <summary>G(p) = B(B(p)), with B the patch mean: a pyramid of weights that is the same at every pixel.</summary>
internal sealed unsafe class UniformFilter<TV>(int patchSize) : PatchFilter<TV>(patchSize)
    where TV : unmanaged, ISimd<TV>
{
    public override void Begin(TilePlane pixels, Scratch scratch)
    {
        base.Begin(pixels, scratch);
        float area = PatchSize * PatchSize;
        for (int tap = 0; tap < TapCount; tap++)
        {
            int sharedPatches = (PatchSize - Math.Abs(tap % Side - Radius)) * (PatchSize - Math.Abs(tap / Side - Radius));
            Weights[tap] = TV.All(sharedPatches / (area * area));
        }
    }

    public override void Weigh(float* centre)
    {
    }
}
