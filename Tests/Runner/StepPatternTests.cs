using TestBench.Cli;
using TestBench.Runner.Specifications;

namespace TestBench.Tests.Runner;

internal sealed class StepPatternTests
{
    [TestCase("the lamps? blink", "the lamp blink")]
    [TestCase("the lamp is on|off", "off")]
    [TestCase("a (very long and optional )?lamp", "a lamp")]
    [TestCase("a (?:(red) or a very long )?lamp", "a lamp")]
    [TestCase(@"a (\) or a very long )?lamp", "a lamp")]
    [TestCase("a ([)] or a very long )?lamp", "a lamp")]
    [TestCase("a [ bcdefghijkl]lamp", "a blamp")]
    [TestCase("a [] bcdefghijkl]lamp", "a ]lamp")]
    [TestCase(@"\x4Aust so", "Just so")]
    [TestCase(@"\p{Lu}n", "On")]
    [TestCase("the lampx{0} is on", "the lamp is on")]
    [TestCase("the lamp *is on", "the lampis on")]
    [TestCase("(?i)the lamp is on", "THE LAMP IS ON")]
    [TestCase("(?x) the lamp", "thelamp")]
    public void Words_that_a_text_need_not_have_do_not_rule_it_out(string pattern, string text) =>
        Assert.That(StepPattern.Of(pattern).IsMatch(text));

    [Test]
    public void A_text_without_the_plain_words_is_ruled_out() =>
        Assert.That(StepPattern.Of(@"the (\d+) lamps are lit").MayMatch("the 3 lamps are dark"), Is.False);

    [Test]
    public void No_built_in_phrase_is_malformed_or_rules_out_a_step_that_it_matches()
    {
        var library = BuiltIn.Library;
        var steps = library.Suites.SelectMany(library.ScenariosOf).SelectMany(scenario => scenario.Steps);
        string[] texts = [.. steps.Select(step => step.Text).DistinctBy(text => string.Concat(text.Where(char.IsLetter)))];
        foreach (var phrase in library.Vocabulary.Phrases)
        {
            phrase.Check();
            Assert.That(texts.Where(text => phrase.Pattern.Regex.IsMatch(text) && !phrase.Pattern.MayMatch(text)), Is.Empty);
        }
    }
}
