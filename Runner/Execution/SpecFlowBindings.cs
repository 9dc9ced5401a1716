using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Text.RegularExpressions;
using BoDi;
using TechTalk.SpecFlow.Bindings;
using TechTalk.SpecFlow.Bindings.Reflection;
using TechTalk.SpecFlow.Configuration;
using TechTalk.SpecFlow.ErrorHandling;
using TechTalk.SpecFlow.Infrastructure;
using TechTalk.SpecFlow.Tracing;

namespace TestBench.Runner.Execution;

/// <summary>
/// Quicker parts for SpecFlow. Its own build every phrase's regular expression at the start, try all of them on each step, and
/// compile a delegate for each method. Which definition a step gets is still SpecFlow's choice.
/// </summary>
internal static class SpecFlowBindings
{
    public static void RegisterIn(ObjectContainer container)
    {
        container.RegisterTypeAs<Factory, IBindingFactory>();
        container.RegisterTypeAs<Registry, IBindingRegistry>();
        container.RegisterTypeAs<Invoker, IBindingInvoker>();
    }

    private sealed class Step(StepDefinitionType type, StepPattern pattern, IBindingMethod method, BindingScope? scope)
        : MethodBinding(method), IStepDefinitionBinding
    {
        public StepDefinitionType StepDefinitionType => type;

        public StepPattern Pattern => pattern;

        public Regex Regex => pattern.Regex;

        public BindingScope? BindingScope => scope;

        public bool IsScoped => scope is not null;
    }

    private sealed class Factory(IStepDefinitionRegexCalculator calculator) : BindingFactory(calculator), IBindingFactory
    {
        IStepDefinitionBinding IBindingFactory.CreateStepBinding(
            StepDefinitionType type, string? regexString, IBindingMethod bindingMethod, BindingScope? bindingScope) =>
            regexString is null
                ? CreateStepBinding(type, regexString, bindingMethod, bindingScope)
                : new Step(type, StepPattern.Of(regexString), bindingMethod, bindingScope);
    }

    private sealed class Registry : BindingRegistry, IBindingRegistry
    {
        // The rows of an outline repeat most of their steps.
        private readonly ConcurrentDictionary<(StepDefinitionType, string?), IStepDefinitionBinding[]> _considered = [];

        IEnumerable<IStepDefinitionBinding> IBindingRegistry.GetConsideredStepDefinitions(
            StepDefinitionType stepDefinitionType, string? stepText) =>
            _considered.GetOrAdd((stepDefinitionType, stepText), _ => Consider(stepDefinitionType, stepText));

        private IStepDefinitionBinding[] Consider(StepDefinitionType type, string? text) =>
        [
            .. GetConsideredStepDefinitions(type, text)
                .Where(binding => text is null || binding is not Step step || step.Pattern.MayMatch(text)),
        ];
    }

    private sealed class Invoker(
        SpecFlowConfiguration configuration, IErrorProvider errors, ISynchronousBindingDelegateInvoker delegates)
        : BindingInvoker(configuration, errors, delegates)
    {
        public override object? InvokeBinding(
            IBinding binding, IContextManager contextManager, object[]? arguments, ITestTracer testTracer, out TimeSpan duration)
        {
            // A lab's step may be asynchronous, and SpecFlow knows how to wait for it.
            var method = ((RuntimeBindingMethod)binding.Method).MethodInfo;
            if (typeof(Task).IsAssignableFrom(method.ReturnType) || contextManager.ScenarioContext is not { } scenario)
            {
                return base.InvokeBinding(binding, contextManager, arguments, testTracer, out duration);
            }

            using var culture = CreateCultureInfoScope(contextManager);
            long started = Stopwatch.GetTimestamp();
            object? steps = method.IsStatic ? null : scenario.GetBindingInstance(method.ReflectedType);
            object? result = method.Invoke(steps, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
            duration = Stopwatch.GetElapsedTime(started);
            return result;
        }
    }
}
