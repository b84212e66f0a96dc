namespace Basepoint.Cli.Input;

/// <summary>What a command does with a case. <see cref="CaseKeys"/> says which keys count for each.</summary>
internal enum CaseUse
{
    /// <summary>One dispatch with all units running, found or judged.</summary>
    Dispatch,

    /// <summary>One dispatch in which units may stop.</summary>
    Commit,

    /// <summary>Solvers or objectives set against each other, at one demand.</summary>
    Study,
    Schedule,
    Plan,

    /// <summary>The units' curves in an optimal power flow.</summary>
    PowerFlow,

    /// <summary>The control loop: run, simulated, measured or set up.</summary>
    Live,

    /// <summary>The control loop with its starts and stops, on a plant that has all of the case.</summary>
    Backtest,

    /// <summary>The case is written out whole.</summary>
    Copy,
}
