namespace Desca.Cli;

/// <summary>The one line that says what a warped file could not hold.</summary>
internal static class LeftOutWarning
{
    public static void Report(CommandContext context, string output, IReadOnlyList<string> leftOut)
    {
        if (leftOut.Count > 0)
        {
            string remedy = WarpedFile.IsTiff(output) ? "" : " A .tif file holds more.";
            context.ReportError($"Warning: left out of '{output}': {string.Join("; ", leftOut)}.{remedy}");
        }
    }
}
