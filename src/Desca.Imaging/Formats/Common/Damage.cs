namespace Desca;

/// <summary>Words a decoder's failure, whose own message seldom means anything to a user.</summary>
internal static class Damage
{
    public static InvalidDataException Of(string format, Exception? error = null) =>
        new($"its {format} data is truncated or damaged; copy or export it again", error);
}
