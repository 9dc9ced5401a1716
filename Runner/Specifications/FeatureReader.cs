using System.Text.RegularExpressions;
using Gherkin;
using Gherkin.Ast;
using TestBench.Engine.Text;

namespace TestBench.Runner.Specifications;

/// <summary>Reads a feature file into scenarios, refusing whatever Gherkin would silently leave untested.</summary>
internal sealed partial class FeatureReader
{
    private readonly SpecificationFile _file;
    private readonly Feature _feature;
    private readonly GherkinDialect _dialect;
    private readonly StepVocabulary _vocabulary;
    private readonly ExpansionBudget _budget;

    private FeatureReader(SpecificationFile file, StepVocabulary vocabulary)
    {
        _file = file;
        foreach (var (index, line) in file.BuiltIn ? [] : file.ReadText().Split('\n').Index())
        {
            PlainCredentials.Refuse(line, file.Path, index + 1, vocabulary);
        }

        _feature = GherkinFile.Parse(file);
        _vocabulary = vocabulary;
        _budget = new ExpansionBudget(file.Path);
        _dialect = GherkinFile.Dialects.GetDialect(_feature.Language, _feature.Location);
    }

    public static IReadOnlyList<ScenarioSpecification> Read(SpecificationFile file, StepVocabulary vocabulary) =>
        new FeatureReader(file, vocabulary).Read();

    private List<ScenarioSpecification> Read()
    {
        List<ScenarioSpecification> scenarios = [.. Expand(_feature.Children, Within(new Scope([], [], null, null), _feature))];
        if (scenarios.Count == 0)
        {
            throw At(_feature, "the feature holds no scenario");
        }

        return scenarios;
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

            var scenarios = child switch
            {
                Rule rule => Expand(rule.Children, Within(scope, rule)),
                Scenario outline => Rows(outline, Within(scope, outline)),
                _ => [],
            };
            foreach (var scenario in scenarios)
            {
                yield return scenario;
            }
        }
    }

    private IEnumerable<ScenarioSpecification> Rows(Scenario scenario, Scope scope) => scenario.Examples.Any()
        ? scenario.Examples.SelectMany(examples => Rows(scenario, examples, Within(scope, examples)))
        : [Fill(scenario, scope, scenario.Location.Line, [])];

    private IEnumerable<ScenarioSpecification> Rows(Scenario scenario, Examples examples, Scope scope)
    {
        if (examples.TableBody?.Any() != true)
        {
            throw At(examples, "these examples have no row, so nothing would be tested");
        }

        string[] columns = [.. examples.TableHeader.Cells.Select(cell => cell.Value)];
        if (columns.CountBy(name => name).FirstOrDefault(name => name is { Key.Length: > 0, Value: > 1 }).Key is { } twice)
        {
            throw At(examples.TableHeader, $"two columns are named '{twice}', and only the first would be used");
        }

        _budget.RequireRoom(examples.Location.Line, examples.TableBody.Count(), scope.Steps.Length);
        NamedValue[] CellsOf(TableRow row) => [.. columns.Zip(row.Cells, (column, cell) => new NamedValue(column, cell.Value))];
        return examples.TableBody.Select(row => Fill(scenario, scope, row.Location.Line, CellsOf(row)));
    }

    private ScenarioSpecification Fill(Scenario scenario, Scope scope, int line, NamedValue[] example)
    {
        _budget.AddScenario(line, scope.Steps.Length, scope.Tags.Length);
        List<StepSpecification> steps = [];
        foreach (var step in scope.Steps)
        {
            steps.Add(Fill(step, KindOf(step.Keyword) ?? steps.LastOrDefault()?.Kind ?? StepKind.Given, example));
        }

        RefuseUnfilled(scenario, steps, example);
        return new ScenarioSpecification
        {
            File = _file,
            Feature = _feature.Name,
            Name = scenario.Name,
            Line = line,
            Example = example,
            Tags = scope.Tags,
            Source = scope.Source,
            Basis = scope.Basis,
            Steps = steps,
        };
    }

    // Text such as <ok> may be meant for the device. With no examples at all, or a column to spare, it is a placeholder.
    private void RefuseUnfilled(Scenario scenario, List<StepSpecification> steps, NamedValue[] example)
    {
        string[] spareColumns = [.. example.Select(cell => cell.Name).Except(steps.SelectMany(step => step.Columns))];
        bool lacksExamples = example.Length == 0 && _dialect.ScenarioOutlineKeywords.Contains(scenario.Keyword);
        foreach (var step in lacksExamples || spareColumns.Length > 0 ? steps : [])
        {
            string[] texts = [step.Text, step.DocString ?? "", .. step.Table?.SelectMany(row => row) ?? []];
            if (texts.Select(text => Placeholder().Match(text)).FirstOrDefault(match => match.Success) is { } left)
            {
                string name = left.Groups[1].Value;
                string cause = lacksExamples ? "the outline has no examples" : Spelling.Unknown("column", name, spareColumns);
                throw InputException.At(_file.Path, step.Line, $"{left.Value} is never filled in: {cause}");
            }
        }
    }

    private StepSpecification Fill(Step step, StepKind kind, NamedValue[] example)
    {
        int line = step.Location.Line;
        List<string> used = [];
        string Substitute(string template)
        {
            string text = template;
            foreach (var cell in text.Contains('<', StringComparison.Ordinal) ? example : [])
            {
                string placeholder = $"<{cell.Name}>";
                int places = text.AsSpan().Count(placeholder);
                _budget.AddLetters(line, 1 + ((long)places * cell.Value.Length));
                if (places > 0)
                {
                    used.Add(cell.Name);
                    text = text.Replace(placeholder, cell.Value, StringComparison.Ordinal);
                }
            }

            _budget.AddText(line, template.Length);
            return text;
        }

        string text = Blanks().Replace(Substitute(step.Text), " ").Trim();
        if (text.Length > InputLimits.LettersInStep)
        {
            throw At(step, $"a step may have at most {InputLimits.LettersInStep} letters; put long data into a golden vector");
        }

        PlainCredentials.Refuse(text, _file.Path, line, _vocabulary);
        var table = (step.Argument as DataTable)?.Rows.Select(row => row.Cells.Select(cell => Substitute(cell.Value)).ToArray());
        string? docString = step.Argument is DocString below ? Substitute(below.Content) : null;
        return new StepSpecification(kind, step.Keyword.Trim(), text, line, table?.ToList(), docString) { Columns = used };
    }

    // Null for And and But.
    private StepKind? KindOf(string keyword) => keyword switch
    {
        _ when _dialect.AndStepKeywords.Contains(keyword) || _dialect.ButStepKeywords.Contains(keyword) => null,
        _ when _dialect.GivenStepKeywords.Contains(keyword) => StepKind.Given,
        _ when _dialect.WhenStepKeywords.Contains(keyword) => StepKind.When,
        _ => StepKind.Then,
    };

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
            string cause =
                $"'{Wording.Start(lost)}' would be read as description and never run; check its keyword and those above it";
            throw InputException.At(_file.Path, Math.Max(line, node.Location.Line), cause);
        }

        var ownTags = (node as IHasTags)?.Tags.Select(tag => tag.Name[1..]) ?? [];
        var ownSteps = (node as IHasSteps)?.Steps ?? [];
        string? source = Field("Source:") ?? outer.Source;
        return new Scope([.. outer.Tags.Union(ownTags)], [.. outer.Steps, .. ownSteps], source, Field("Basis:") ?? outer.Basis);
    }

    private InputException At(IHasLocation node, string cause) => InputException.At(_file.Path, node.Location.Line, cause);

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"<(\w[\w /-]{0,40})>")]
    private static partial Regex Placeholder();

    /// <summary>What a scenario inherits from its feature, rule and backgrounds.</summary>
    private sealed record Scope(string[] Tags, Step[] Steps, string? Source, string? Basis);
}
