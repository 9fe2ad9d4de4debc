namespace Pincer;

/// <summary>How far a solve looks.</summary>
public enum SearchScope
{
    /// <summary>One local solve. A model with integers ends at its first feasible point.</summary>
    Local,

    /// <summary>Then, unless that settled it, a search for a fixed amount of work: about half a second's at most.</summary>
    Auto,

    /// <summary>A search until the bracket closes or a limit is reached.</summary>
    Global,
}
