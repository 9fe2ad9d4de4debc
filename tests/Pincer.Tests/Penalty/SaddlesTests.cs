using Pincer.Expressions;
using Pincer.Modeling;
using Pincer.Penalty;
using Pincer.Penalty.Preparation;

namespace Pincer.Tests.Penalty;

public class SaddlesTests
{
    // Wells lie at ±w, and the tilt makes the left one lower by twice its size. The tolerance is 1e-7.
    [Theory]
    [InlineData(0.2, 2e-6, true)]
    [InlineData(0.2, -2e-6, false)]
    [InlineData(0.2, 1e-8, false)]
    [InlineData(0.2, 1e-2, false)]
    [InlineData(5, 2e-6, false)]
    public void Only_a_point_nearby_that_is_a_little_better_refutes_a_local_optimum(double well, double tilt, bool refutes)
    {
        Model model = ModelSource.Parse(FormattableString.Invariant(
            $"param w = {well}; var x start w; minimize 1 + ((x/w)^2 - 1)^2 + {tilt}*x/w")).Bind().Model;
        var workspace = new Workspace(new(model, null, default), model, new(), default, threads: 1);
        Ending ending = new Attempts(workspace, new(), () => workspace.Form.Functions).Solve([well], null, persists: true);

        Assert.Equal(well, ending.Answer!.Point[0], 1e-2);
        Assert.Equal(refutes, Saddles.Refutes(new(workspace, ending.Run!.Problem.Scaling, [-well]), ending));
    }
}
