namespace Desca;

/// <summary>Words the refusal of a page or channel that a file does not have.</summary>
internal static class MissingPart
{
    public static string Describe(string part, int index, int count) =>
        $"there is no {part} {index}; it has {(count == 1 ? $"only {part} 0" : $"{part}s 0 to {count - 1}")}";
}
