using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;

namespace Desca.Cli;

/// <summary>Makes options whose help and errors read alike in every command.</summary>
internal static class OptionFactory
{
    /// <summary>A whole number in a range. Its value is the fallback if it is left out.</summary>
    public static Option<int?> Number(
        string name, string description, int minimum, int? fallback = null, int? maximum = null) => new(name)
        {
            Description = description,
            HelpName = "N",
            DefaultValueFactory = fallback is null ? null : _ => fallback,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (!int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value)
                    || value < minimum || value > maximum)
                {
                    string range = maximum is null ? $"{minimum} or more" : $"from {minimum} to {maximum}";
                    result.AddError($"{name} must be a whole number, {range}, but it is '{text}'.");
                }

                return value;
            },
        };

    /// <summary>A member of an enum, spelled as in <c>graph-cut</c>. Its value is null if it is left out.</summary>
    /// <param name="name">The option's name.</param>
    /// <param name="description">The help text.</param>
    /// <param name="shownDefault">What the help gives as the default; the command applies it with <c>??</c>.</param>
    public static Option<T?> Choice<T>(string name, string description, T? shownDefault = null)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        string[] words = Array.ConvertAll(values, Spell);
        var option = new Option<T?>(name)
        {
            Description = shownDefault is T value ? $"{description} [default: {Spell(value)}]" : description,
            HelpName = string.Join('|', words),
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                int index = Array.IndexOf(words, text.ToLowerInvariant());
                if (index < 0)
                {
                    result.AddError($"{name} must be {string.Join(", ", words[..^1])} or {words[^1]}, but it is '{text}'.");
                }

                return values[Math.Max(index, 0)];
            },
        };
        option.CompletionSources.Clear();
        option.CompletionSources.Add(words);
        return option;
    }

    /// <summary>The required <c>-o</c> option.</summary>
    public static Option<string> Output(string helpName, string description) =>
        new("--output", "-o") { Description = description, HelpName = helpName, Required = true, CustomParser = ParseOutput };

    /// <summary>An option that names a further file to write. Its value is null if it is left out.</summary>
    public static Option<string?> OptionalOutput(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName, CustomParser = ParseOutput };

    public static string Spell<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static string ParseOutput(ArgumentResult result) =>
        result.Tokens[0].Value == "-" ? OutputTarget.StandardOutput : result.Tokens[0].Value;
}
