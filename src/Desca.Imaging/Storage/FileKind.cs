namespace Desca;

/// <summary>What a name in a folder stands for.</summary>
internal enum FileKind
{
    Missing,
    Regular,
    Folder,

    /// <summary>A pipe, or a character device such as a terminal or /dev/null.</summary>
    Stream,

    /// <summary>A disk or a socket.</summary>
    Other,
}
