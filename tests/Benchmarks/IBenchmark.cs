using System.CommandLine;

namespace Basepoint.Benchmarks;

/// <summary>One benchmark. Every class that implements this becomes a command of the program.</summary>
internal interface IBenchmark
{
    /// <summary>Its name, options and action. The action prints Markdown and returns the exit code.</summary>
    Command Create();
}
