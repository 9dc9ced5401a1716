using System.Text.RegularExpressions;
using Gherkin;
using Gherkin.Ast;

namespace TestBench.Runner.Specifications;

/// <summary>Reads a feature file into scenarios, refusing whatever Gherkin would silently leave untested.</summary>
internal sealed partial class FeatureReader
{
    private readonly SpecificationFile _file;
    private readonly Feature _feature;
    private readonly GherkinDialect _dialect;
    private readonly StepVocabulary _vocabulary;

    private FeatureReader(SpecificationFile file, Feature feature, StepVocabulary vocabulary)
    {
        _file = file;
        _feature = feature;
        _vocabulary = vocabulary;
        _dialect = new GherkinDialectProvider().GetDialect(feature.Language, feature.Location);
    }

    public static IReadOnlyList<ScenarioSpecification> Read(SpecificationFile file, StepVocabulary vocabulary)
    {
        var feature = Parse(file) ?? throw InputException.At(file.Path, 1, "the file holds no 'Feature:'");
        var reader = new FeatureReader(file, feature, vocabulary);
        List<ScenarioSpecification> scenarios =
            [.. reader.Expand(feature.Children, reader.Within(new Scope([], [], null, null), feature))];
        return scenarios.Count > 0
            ? scenarios
            : throw InputException.At(file.Path, feature.Location.Line, "the feature holds no scenario");
    }

    private static Feature? Parse(SpecificationFile file)
    {
        try
        {
            // No-break spaces come with text pasted from documents and look like any other.
            return new Parser().Parse(new StringReader(file.ReadText().Replace('\u00A0', ' ').Replace('\u202F', ' '))).Feature;
        }
        catch (ParserException e)
        {
            var first = (e as CompositeParserException)?.Errors.First() ?? e;
            string cause = first is UnexpectedTokenException unexpected
                ? $"Gherkin allows no such line here: '{unexpected.ReceivedToken.Line.GetLineText(0).Trim()}'"
                : ParserPosition().Replace(first.Message, "");
            throw InputException.At(file.Path, first.Location?.Line ?? 1, cause);
        }
    }

    private IEnumerable<ScenarioSpecification> Expand(IEnumerable<IHasLocation> children, Scope outer)
    {
        var scope = outer;
        foreach (var child in children)
        {
            if (child is Background background)
            {
                scope = Within(scope, background);
            }

            foreach (var scenario in child switch
            {
                Rule rule => Expand(rule.Children, Within(scope, rule)),
                Scenario outline => Rows(outline, Within(scope, outline)),
                _ => [],
            })
            {
                yield return scenario;
            }
        }
    }

    private IEnumerable<ScenarioSpecification> Rows(Scenario scenario, Scope scope)
    {
        if (!scenario.Examples.Any())
        {
            return [Fill(scenario, scope, scenario.Location.Line, [])];
        }

        return scenario.Examples.SelectMany(examples => examples.TableBody?.Any() == true
            ? examples.TableBody.Select(row => Fill(scenario, Within(scope, examples), row.Location.Line,
                [.. examples.TableHeader.Cells.Zip(row.Cells, (column, cell) => new NamedValue(column.Value, cell.Value))]))
            : throw InputException.At(
                _file.Path, examples.Location.Line, "these examples have no row, so nothing would be tested"));
    }

    private ScenarioSpecification Fill(Scenario scenario, Scope scope, int line, NamedValue[] example)
    {
        string Substitute(string text) =>
            example.Aggregate(text, (filled, cell) => filled.Replace($"<{cell.Name}>", cell.Value, StringComparison.Ordinal));

        var kind = StepKind.Given;
        return new ScenarioSpecification
        {
            File = _file,
            Feature = _feature.Name,
            Name = scenario.Name,
            Line = line,
            Example = example,
            Tags = [.. scope.Tags.Distinct()],
            Source = scope.Source,
            Basis = scope.Basis,
            Steps =
            [
                .. scope.Steps.Select(step => new StepSpecification(
                    kind = KindOf(step.Keyword) ?? kind,
                    step.Keyword.Trim(),
                    Blanks().Replace(Substitute(step.Text), " ").Trim(),
                    step.Location.Line,
                    (step.Argument as DataTable)?.Rows.Select(row => row.Cells.Select(cell => Substitute(cell.Value)).ToArray())
                        .ToList(),
                    step.Argument is DocString text ? Substitute(text.Content) : null)),
            ],
        };
    }

    private StepKind? KindOf(string keyword) =>
        _dialect.AndStepKeywords.Contains(keyword) || _dialect.ButStepKeywords.Contains(keyword) ? null
        : _dialect.GivenStepKeywords.Contains(keyword) ? StepKind.Given
        : _dialect.WhenStepKeywords.Contains(keyword) ? StepKind.When
        : StepKind.Then;

    private Scope Within<TNode>(Scope outer, TNode node)
        where TNode : IHasDescription, IHasLocation
    {
        string[] description = [.. (node.Description ?? "").Split('\n').Select(line => line.Trim())];
        string? Field(string name) =>
            description.FirstOrDefault(line => line.StartsWith(name, StringComparison.OrdinalIgnoreCase))?[name.Length..].Trim();

        // Gherkin takes any line it does not know for prose, so a mistyped keyword would drop a step or a whole scenario.
        if (description.FirstOrDefault(line => line.StartsWith('|') || _vocabulary.LooksLikeStep(line)) is { } lost)
        {
            int line = Array.FindIndex(_file.ReadText().Split('\n'), node.Location.Line, text => text.Trim() == lost) + 1;
            throw InputException.At(_file.Path, Math.Max(line, node.Location.Line),
                $"'{lost}' would be read as description and never run; check its keyword and those above it");
        }

        return new Scope(
            [.. outer.Tags, .. (node as IHasTags)?.Tags.Select(tag => tag.Name[1..]) ?? []],
            [.. outer.Steps, .. (node as IHasSteps)?.Steps ?? []],
            Field("Source:") ?? outer.Source,
            Field("Basis:") ?? outer.Basis);
    }

    [GeneratedRegex(@"^\(\d+:\d+\): ")]
    private static partial Regex ParserPosition();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();

    /// <summary>What a scenario inherits from its feature, rule and backgrounds.</summary>
    private sealed record Scope(string[] Tags, Step[] Steps, string? Source, string? Basis);
}
