// Solves the models that are posted to it, each within limits and a time-out. It listens on loopback only.
//
//   dotnet run --project examples/WebService -- --port 5080
//   curl --data-binary "minimize x + y; x^2 + y^2 <= 1" http://127.0.0.1:5080/solve
using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.RateLimiting;
using Pincer;

const int LongestModel = 64 * 1024;
TimeSpan timeOut = TimeSpan.FromSeconds(2);

// Without a DataFolder, the text can open no file.
var reading = new ReadOptions
{
    TimeLimit = timeOut,
    Limits = new ModelLimits
    {
        TextLength = LongestModel,
        Variables = 1000,
        Constraints = 5000,
        Nodes = 200_000,
        Iterations = 1_000_000,
        SearchNodes = 100_000,
        SearchMemory = 16 << 20,
    },
};

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.WebHost.ConfigureKestrel(server =>
{
    server.Listen(IPAddress.Loopback, builder.Configuration.GetValue("port", 5080));
    server.Limits.MaxRequestBodySize = LongestModel;
});

// Each solve keeps one core busy, so the rest wait in a short queue or are turned away.
builder.Services.AddRateLimiter(limiter => limiter.AddConcurrencyLimiter("cores", policy =>
    (policy.PermitLimit, policy.QueueLimit) = (Environment.ProcessorCount, 4 * Environment.ProcessorCount)));

WebApplication app = builder.Build();
app.UseRateLimiter();
app.MapPost("/solve", Solve).RequireRateLimiting("cores");
app.Run();

// The token is cancelled when the caller hangs up.
async Task<IResult> Solve(HttpRequest request, CancellationToken cancellation)
{
    try
    {
        using var body = new StreamReader(request.Body);
        string text = await body.ReadToEndAsync(cancellation);
        var clock = Stopwatch.StartNew();
        Problem problem = Problem.Parse(text, reading, cancellation);
        TimeSpan left = TimeSpan.FromTicks(Math.Max(0, (timeOut - clock.Elapsed).Ticks));
        Solution solution = problem.Solve(new SolverOptions { TimeLimit = left, Threads = 1 }, cancellation);
        return solution.Status == SolutionStatus.Invalid ? Refuse(solution.Errors) : Results.Ok(solution);
    }
    catch (FormulaException fault)
    {
        return Refuse(fault.Diagnostics);
    }
    catch (BadHttpRequestException fault)
    {
        return Results.Problem(fault.Message, statusCode: fault.StatusCode);
    }
    catch (OperationCanceledException)
    {
        return Results.Problem("The model took too long to read.", statusCode: StatusCodes.Status422UnprocessableEntity);
    }
}

static IResult Refuse(IEnumerable<Diagnostic> diagnostics) =>
    Results.BadRequest(new { Errors = diagnostics.Where(fault => !fault.IsWarning).Select(Describe) });

static object Describe(Diagnostic fault) => new { fault.Code, fault.Line, fault.Column, fault.Message, fault.Mend };
