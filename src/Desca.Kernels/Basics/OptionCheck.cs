using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Checks of single options, with messages that name the option and what it may be.</summary>
internal static class OptionCheck
{
    public static void InRange(double value, double min, double max, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!(value >= min && value <= max))
        {
            throw Invalid($"{name} must be from {min} to {max}, but it is {value}.");
        }
    }

    public static void Odd(int value, int min, int max, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value < min || value > max || value % 2 == 0)
        {
            throw Invalid($"{name} must be an odd number from {min} to {max}, but it is {value}.");
        }
    }

    public static void Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            throw Invalid($"{name} must be one of {string.Join(", ", Enum.GetNames<T>())}, but it is {value}.");
        }
    }

    public static int Threads(int value) =>
        value > 0 ? value : throw Invalid($"MaxThreads must be 1 or more, but it is {value}.");

    public static ArgumentException Invalid(FormattableString message) => new(FormattableString.Invariant(message));
}
