namespace Desca.Cli;

/// <summary>The formats that hold descriptors. Each is spelled as its extension.</summary>
internal enum DescriptorFormat
{
    Npy,
    Parquet,
}
