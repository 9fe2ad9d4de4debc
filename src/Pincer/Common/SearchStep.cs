namespace Pincer;

/// <summary>The bracket of a search at one moment, in the model's own sense.</summary>
/// <param name="Nodes">How many regions it had examined.</param>
/// <param name="Bound">No feasible point beats this, in floating point; infinite while there is no bound.</param>
/// <param name="Best">The objective at the best point; infinite while there is none.</param>
public readonly record struct SearchStep(long Nodes, double Bound, double Best);
