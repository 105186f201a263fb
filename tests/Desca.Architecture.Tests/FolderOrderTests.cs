using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Desca.Tests;

/// <summary>Holds each project's code to the order of folders that the architecture page lists.</summary>
public partial class FolderOrderTests
{
    [Theory]
    [InlineData("Desca.Kernels")]
    [InlineData("Desca.Imaging")]
    [InlineData("Desca.MLNet")]
    [InlineData("Desca.Cli")]
    public void AFolderUsesOnlyThoseListedBeforeIt(string project)
    {
        List<string> order = ListedFolders(project);
        Dictionary<string, string> folderOf = FoldersOfTypes(project);
        using var module = ModuleDefinition.ReadModule(Path.Join(AppContext.BaseDirectory, $"{project}.dll"));

        (string From, string To)[] uses =
        [
            .. (from type in module.GetTypes()
                from used in TypesUsedBy(type).SelectMany(WithArguments)
                where used.Scope == module && folderOf.ContainsKey(Outermost(type)) && folderOf.ContainsKey(Outermost(used))
                select (Outermost(type), Outermost(used))).Distinct(),
        ];

        Assert.Equal(folderOf.Values.Distinct().Order(), order.Order());
        Assert.Contains(uses, use => folderOf[use.From] != folderOf[use.To]);
        Assert.Empty(
            from use in uses
            where order.IndexOf(folderOf[use.From]) < order.IndexOf(folderOf[use.To])
            select $"{folderOf[use.From]}/{use.From} uses {folderOf[use.To]}/{use.To}");
    }

    /// <summary>The first column of the table under the project's heading. A dot is the project's own folder.</summary>
    private static List<string> ListedFolders(string project) =>
    [
        .. File.ReadLines(Path.Join(Repository.Root, "docs", "architecture.md"))
            .SkipWhile(line => line != $"### {project}").Skip(1).TakeWhile(line => !line.StartsWith('#'))
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .SelectMany(line => line.Split('|')[1].Split(',')).Select(cell => cell.Trim(' ', '`')),
    ];

    private static Dictionary<string, string> FoldersOfTypes(string project)
    {
        string root = Path.Join(Repository.Root, "src", project);
        return (
            from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            let folder = Path.GetRelativePath(root, Path.GetDirectoryName(file)!).Replace('\\', '/')
            where folder.Split('/')[0] is not ("bin" or "obj")
            from declaration in Declaration().Matches(File.ReadAllText(file))
            select (declaration.Groups[1].Value, folder)).Distinct().ToDictionary();
    }

    private static IEnumerable<TypeReference?> TypesUsedBy(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(i => i.InterfaceType),
        .. type.Fields.Select(f => f.FieldType),
        .. type.Methods.SelectMany(m => m.Parameters.Select(p => p.ParameterType).Append(m.ReturnType)),
        .. type.Methods.Where(m => m.HasBody).SelectMany(m => m.Body.Instructions).SelectMany(i => i.Operand switch
        {
            TypeReference used => [used],
            GenericInstanceMethod method => method.GenericArguments.Append(method.DeclaringType),
            MemberReference member => [member.DeclaringType],
            _ => [],
        }),
    ];

    private static IEnumerable<TypeReference> WithArguments(TypeReference? type) => type switch
    {
        null or GenericParameter or FunctionPointerType => [],
        GenericInstanceType generic => generic.GenericArguments.SelectMany(WithArguments).Append(generic.ElementType),
        TypeSpecification wrapper => WithArguments(wrapper.ElementType),
        _ => [type],
    };

    private static string Outermost(TypeReference type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : type.Name.Split('`')[0];

    [GeneratedRegex(
        @"^(?:public|internal) [a-z ]*(?:class|struct|interface|enum|record|delegate \S+) ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
