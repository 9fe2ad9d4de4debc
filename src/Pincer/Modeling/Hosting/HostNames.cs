using Pincer.Functions;
using Pincer.Syntax;

namespace Pincer.Modeling.Hosting;

/// <summary>What the host declares for a text. A declaration of the same name in the text takes its place.</summary>
/// <param name="Functions">By name.</param>
/// <param name="Values">Numbers, arrays and sets, by name.</param>
internal sealed record HostNames(
    IReadOnlyDictionary<string, HostFunction> Functions, IReadOnlyDictionary<string, ParameterValue> Values)
{
    public static HostNames None { get; } = new(new Dictionary<string, HostFunction>(), new Dictionary<string, ParameterValue>());

    public Role RoleOf(string name) =>
        Functions.ContainsKey(name) ? Role.Function
        : Values.TryGetValue(name, out ParameterValue? value) ? value.IsSet ? Role.Quantity : Role.Constant
        : Role.Undeclared;
}
