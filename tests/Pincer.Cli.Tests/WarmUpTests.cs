namespace Pincer.Cli.Tests;

public class WarmUpTests
{
    // The compiler does not check a call by name, and a failure on the spare thread would end the process.
    [Fact]
    public void The_rehearsal_is_found_and_reaches_a_proof() => Assert.True(WarmUp.RehearseSolver(null));
}
