namespace Desca;

/// <summary>How each level of the circular pyramid splits the bins of the level above. Level 2 is always the quadrants.</summary>
public enum PyramidShape
{
    /// <summary>By radius and by angle in turn, as in the paper.</summary>
    RingsAndSectors = 0,

    /// <summary>Always by angle, which tells more directions apart.</summary>
    Sectors = 1,
}
