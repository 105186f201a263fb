namespace Desca.Cli;

/// <summary>What the user knows of the alignments that are sought.</summary>
/// <param name="AlignerFrom">Makes the aligner, given the first guess that georeferencing offers, if any.</param>
/// <param name="FixedMask">The file that says which pixels of the fixed image to use.</param>
/// <param name="MovingMask">The same for each moving image.</param>
internal sealed record SearchSettings(Func<Homography?, ImageAligner> AlignerFrom, MaskFile FixedMask, MaskFile MovingMask);
