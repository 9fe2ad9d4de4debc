using Pincer.Analysis;
using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Tests.Analysis;

/// <summary>Models from text, for the tests of analysis.</summary>
internal static class Models
{
    public static Model Read(string text) => ModelSource.Parse(text).Bind().Model;

    public static ModelAnalysis Analyze(string text) => new(Read(text), default);

    public static DualPoint Dual(double[] point, params double[] multipliers) => new(point, multipliers, new Dictionary<int, double[]>());
}
