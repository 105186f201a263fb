using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Desca.Cli;

/// <summary>The option --shard I/N, with which each task of a job array takes its own share of one batch.</summary>
internal sealed class ShardSwitch
{
    private readonly Option<Shard?> _shard = new("--shard")
    {
        Description = "Do only share I of N of the batch, with I from 0 to N − 1. All N runs need the same inputs.",
        HelpName = "I/N",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            Shard? shard = Parse(text);
            if (shard is null)
            {
                result.AddError($"--shard must be I/N with I from 0 to N − 1, such as 0/8 or 7/8, but it is '{text}'.");
            }

            return shard;
        },
    };

    /// <summary>Adds the option to <paramref name="command"/>.</summary>
    public ShardSwitch(Command command) => command.Add(_shard);

    /// <summary>Whether other runs share the batch, so that no output may be one for all of it.</summary>
    public bool IsShared(CommandContext context) => context.Get(_shard)?.Count > 1;

    /// <summary>Whether a file's name has this shard's number in it, so that the other shards will not write it too.</summary>
    public bool OwnsName(CommandContext context, string path) => context.Get(_shard) is not { Count: > 1 } shard
        || Regex.IsMatch(Path.GetFileName(path), $"(?<![0-9])0*{shard.Index}(?![0-9])");

    /// <summary>Every N-th item, which spreads a run of large files evenly. It may be empty.</summary>
    /// <remarks>Take it before passing over finished outputs, or runs that start at different times would disagree.</remarks>
    public T[] Take<T>(CommandContext context, IEnumerable<T> batch) =>
        context.Get(_shard) is Shard shard ? [.. batch.Where((_, index) => index % shard.Count == shard.Index)] : [.. batch];

    private static Shard? Parse(string text) =>
        text.Split('/') is [string first, string second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        && index < count
            ? new(index, count)
            : null;

    private sealed record Shard(int Index, int Count);
}
