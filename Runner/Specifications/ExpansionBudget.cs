namespace TestBench.Runner.Specifications;

/// <summary>Counts what a feature file grows into. Rows times steps times cells can make much of a small file.</summary>
internal sealed class ExpansionBudget(string path)
{
    private int _scenarios;
    private long _pieces;
    private long _letters;

    /// <summary>Refuses a table of examples that cannot fit, before any row is filled in.</summary>
    public void RequireRoom(int line, int rows, int stepsInRow)
    {
        int mostRows = InputLimits.ScenariosInFile;
        int mostPieces = InputLimits.StepsInExpandedFile;
        Require(_scenarios + rows <= mostRows, line, $"{mostRows} scenarios and example rows");
        Require(_pieces + ((long)rows * stepsInRow) <= mostPieces, line, $"{mostPieces} steps and table cells");
    }

    public void AddScenario(int line, int steps, int tags)
    {
        RequireRoom(line, rows: 1, stepsInRow: 0);
        _scenarios++;
        _letters += tags;
        if (steps > InputLimits.StepsInScenario)
        {
            throw InputException.At(path, line, $"a scenario may have at most {InputLimits.StepsInScenario} steps");
        }
    }

    /// <summary>Counts the text of one step, table cell or doc string.</summary>
    public void AddText(int line, int letters)
    {
        _pieces++;
        Require(_pieces <= InputLimits.StepsInExpandedFile, line, $"{InputLimits.StepsInExpandedFile} steps and table cells");
        AddLetters(line, letters);
    }

    public void AddLetters(int line, long letters)
    {
        _letters += letters;
        Require(_letters <= InputLimits.LettersInExpandedFile, line, $"{InputLimits.LettersInExpandedFile >> 20} MiB of steps");
    }

    private void Require(bool holds, int line, string most)
    {
        if (!holds)
        {
            throw InputException.At(path, line, $"with its examples filled in, a feature file may have at most {most}; split it");
        }
    }
}
