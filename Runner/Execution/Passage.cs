namespace TestBench.Runner.Execution;

/// <summary>
/// One trial on its way through the stages. A check that fails does not end it, since a later step may be the one that
/// switches the transmitter off. Only the stages that need the spoilt answer are left out.
/// </summary>
internal sealed class Passage(Trial trial)
{
    private Damage _damage;

    private enum Damage
    {
        None,

        /// <summary>There is an answer, but it could not be judged.</summary>
        SpoiltAnswer,

        /// <summary>The device's answer was so wrong that its step made none of it.</summary>
        NoAnswer,
    }

    public Trial Trial { get; set; } = trial;

    public int NextStage { get; set; }

    /// <summary>Whether the stage is to be run for this trial.</summary>
    public bool Enters(Stage stage)
    {
        var role = (stage as Move)?.Role;
        _damage = (_damage, role) switch
        {
            (Damage.NoAnswer, Role.Stimulus) => Damage.SpoiltAnswer,
            (Damage.SpoiltAnswer, Role.Call) => Damage.None,
            (_, Role.Query) => Damage.None,
            _ => _damage,
        };
        return _damage switch
        {
            Damage.None => true,
            Damage.SpoiltAnswer => role is not (null or Role.Interpretation),
            _ => role is Role.Action,
        };
    }

    /// <summary>Notes that a stage has failed, and tells whether the trial can go on.</summary>
    public bool Survives(Stage stage, Stop stop)
    {
        if (stage is Observation or Move { Role: Role.Interpretation })
        {
            _damage = Damage.SpoiltAnswer;
            return true;
        }

        // After any other failure, such as of an operator who did not connect the attenuator, the next step may do harm.
        _damage = Damage.NoAnswer;
        return stop.Verdict == Verdict.Fail;
    }
}
