using System.Reflection;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.DependencyInjection;

namespace GaitFunctions.Cli.LocalHost;

/// <summary>Runs a function as the Functions worker does: on a new instance of its class, in a scope of its own.</summary>
internal sealed class FunctionInvoker(IServiceProvider services, DurableTaskClient client)
{
    public Task<object?> InvokeAsync(AppFunction function, object? triggerValue, CancellationToken cancellationToken) =>
        InvokeAsync(function, triggerValue, bindOther: null, cancellationToken);

    /// <param name="function">What to run.</param>
    /// <param name="triggerValue">The value of its trigger's parameter.</param>
    /// <param name="bindOther">Gives the value of any further parameter, such as one from a route.</param>
    /// <param name="cancellationToken">Given to the function if it takes one.</param>
    public async Task<object?> InvokeAsync(AppFunction function, object? triggerValue, Func<ParameterInfo, object?>? bindOther, CancellationToken cancellationToken)
    {
        await using AsyncServiceScope scope = services.CreateAsyncScope();
        object? target = function.Method is { IsStatic: false, DeclaringType: { } type } ? ActivatorUtilities.CreateInstance(scope.ServiceProvider, type) : null;
        return await function.CallAsync(target, parameter =>
            parameter == function.TriggerParameter ? triggerValue
            : parameter.ParameterType == typeof(CancellationToken) ? cancellationToken
            : parameter.ParameterType == typeof(DurableTaskClient) ? client
            : bindOther is not null ? bindOther(parameter)
            : throw new NotSupportedException($"The local host cannot bind the parameter {parameter.Name} of {function.Name}."));
    }
}
