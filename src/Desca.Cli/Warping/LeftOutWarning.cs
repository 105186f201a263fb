namespace Desca.Cli;

/// <summary>The one line that says what a warped file could not hold.</summary>
internal static class LeftOutWarning
{
    public static void Report(CommandContext context, string output, IReadOnlyList<string> leftOut) =>
        Report(context, [(output, leftOut)]);

    /// <summary>The files of a batch that lack the same things share a line.</summary>
    public static void Report(CommandContext context, IEnumerable<(string Output, IReadOnlyList<string> LeftOut)> files)
    {
        foreach (IGrouping<string, string> alike in files.Where(file => file.LeftOut.Count > 0)
            .GroupBy(file => string.Join("; ", file.LeftOut), file => file.Output))
        {
            string others = alike.Count() > 1 ? $" and {alike.Count() - 1} more" : "";
            string remedy = WarpedFile.IsTiff(alike.First()) ? "" : " A .tif file holds more.";
            context.ReportError($"Warning: left out of '{alike.First()}'{others}: {alike.Key}.{remedy}");
        }
    }
}
