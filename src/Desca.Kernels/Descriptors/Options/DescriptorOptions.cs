namespace Desca;

/// <summary>
/// What the self-similarity descriptors share. Start from a preset of <see cref="DescaOptions"/>, <see cref="DascOptions"/> or
/// <see cref="LssOptions"/> and change it with <c>with</c>, or construct one and set its properties.
/// The extractor checks the result.
/// </summary>
public abstract record DescriptorOptions
{
    private protected DescriptorOptions()
    {
    }

    /// <summary>The side of the patches that are compared, M_F in the paper: odd, 3 to 15.</summary>
    public int PatchSize { get; init; } = 5;

    /// <summary>The side of the support window, M_R: odd, 3 to 63.</summary>
    public int SupportSize { get; init; } = 9;

    /// <summary>The number of log-polar radii, N_ρ: 1 to 32.</summary>
    public int Rings { get; init; } = 4;

    /// <summary>The number of log-polar angles, N_θ: 1 to 128.</summary>
    public int Angles { get; init; } = 16;

    /// <summary>The bandwidth σc of the exponential gate: 0.001 to 100. Smaller values favour the best similarities.</summary>
    public double GateBandwidth { get; init; } = 0.5;

    /// <summary>How much each pixel of a patch counts.</summary>
    public PatchWeighting Weighting { get; init; } = PatchWeighting.Guided;

    /// <summary>
    /// The squared intensity step ε from which an edge-aware <see cref="Weighting"/> sees an edge: 10⁻⁸ or more.
    /// </summary>
    public double Epsilon { get; init; } = 0.0009;

    internal int SupportRadius => SupportSize / 2;

    /// <summary>Throws if an option is out of its range.</summary>
    internal virtual void Validate()
    {
        OptionCheck.Odd(PatchSize, 3, 15);
        OptionCheck.Odd(SupportSize, 3, 63);
        OptionCheck.InRange(Rings, 1, 32);
        OptionCheck.InRange(Angles, 1, 128);
        OptionCheck.InRange(GateBandwidth, 0.001, 100);
        OptionCheck.Defined(Weighting);
        OptionCheck.InRange(Epsilon, 1e-8, 1e12);
    }
}
