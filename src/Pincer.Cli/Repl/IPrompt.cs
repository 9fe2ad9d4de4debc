namespace Pincer.Cli.Repl;

/// <summary>Where a person types.</summary>
internal interface IPrompt : IDisposable
{
    /// <summary>What was entered at once, or null when the input ends.</summary>
    string? Read();

    /// <summary>The reply to a question that has just been printed.</summary>
    string? ReadReply();

    /// <summary>Has a text stand at the next prompt, to be edited; false if this prompt cannot.</summary>
    bool Offer(string text);
}
