namespace Pincer.LinearAlgebra;

/// <summary>How many eigenvalues of a symmetric matrix are positive, negative, and lost in rounding.</summary>
internal readonly record struct Inertia(int Positive, int Negative, int Zero);
