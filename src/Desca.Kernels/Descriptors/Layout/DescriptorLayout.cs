namespace Desca;

/// <summary>The layers of a descriptor, in the order of its slots. At least one is there.</summary>
internal sealed record DescriptorLayout(SurfaceLayout? Surfaces, NearFieldLayout? NearField)
{
    public int Length => (Surfaces?.Length ?? 0) + (NearField?.Length ?? 0);

    /// <summary>How far from the pixel the layers read their planes.</summary>
    public int Reach => Math.Max(LogPolar.Reach(Surfaces?.Samples ?? []), LogPolar.Reach(NearField?.Lattice ?? []));

    public string[] SlotNames() => [.. Surfaces?.SlotNames() ?? [], .. NearField?.SlotNames() ?? []];
}
