using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Tests.Modeling;

public class OverrideTests
{
    private static readonly ModelSource Source = ModelSource.Parse("""
        param c[]
        param A[,] = [[1]]
        param w[0..1] = 1
        k = 2
        var x[1..len(c)] in [0, 5]
        let r = x[1]
        minimize dot(c, x) + sum(A) + k*w[1]
        """);

    [Fact]
    public void Parameters_are_listed_before_they_are_supplied()
    {
        Assert.Equal([new("c", 1, true), new("A", 2, false), new("w", 1, false)], Source.Parameters);
        Assert.Equal("P310", Assert.Single(Texts.Errors(() => Source.Bind())).Code);
    }

    [Fact]
    public void Values_replace_parameters_and_may_change_their_size()
    {
        Assert.Equal([53], Texts.Values(Bind()));
        Assert.Equal([62], Texts.Values(Bind(("A", ParameterValue.Of(new double[,] { { 1, 2 }, { 3, 4 } })))));
        Assert.Equal([72], Texts.Values(Bind(("k", ParameterValue.Of(3)), ("w[1]", ParameterValue.Of(7)))));
        Assert.Equal([53], Texts.Values(Bind()));
    }

    [Fact]
    public void A_fixed_variable_keeps_its_declared_bounds()
    {
        VariableTable variables = Bind(("x[2]", ParameterValue.Of(9)), ("x", ParameterValue.Of(3))).Variables;
        Assert.Equal([3, 9], variables.Lower);
        Assert.Equal([3, 5], variables.Upper);
    }

    [Theory]
    [InlineData("nothing", 1)]
    [InlineData("A", 1)]
    [InlineData("r", 1)]
    [InlineData("x[3]", 1)]
    [InlineData("w[2]", 1)]
    [InlineData("x", double.NaN)]
    public void A_value_that_fits_nothing_is_refused(string name, double value) =>
        Assert.Equal("P311", Assert.Single(Texts.Errors(() => Bind((name, ParameterValue.Of(value))))).Code);

    [Fact]
    public void Threads_bind_one_source_at_once()
    {
        using var folder = new ScratchFolder();
        folder.Write("d.csv", "name,v\na,2\nb,3");
        var source = ModelSource.Parse(
            "param k; set S = csv('d.csv', 'name'); param v[S] = csv('d.csv'); min k*sum(v)", folder: folder.Path);
        Parallel.For(0, 200, k =>
            Assert.Equal(
                [5.0 * k],
                Texts.Values(source.Bind(new Dictionary<string, ParameterValue> { ["k"] = ParameterValue.Of(k) }).Model)));
    }

    private static Model Bind(params (string Name, ParameterValue Value)[] values) =>
        Source.Bind(values.Append(("c", ParameterValue.Of([10, 20]))).ToDictionary()).Model;
}
