using System.CommandLine;
using Basepoint.Benchmarks;

var root = new RootCommand("Basepoint's benchmarks. Each prints its figures as Markdown.");
IEnumerable<Command> commands = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => ((IBenchmark)Activator.CreateInstance(type)!).Create());
foreach (Command command in commands.OrderBy(command => command.Name, StringComparer.Ordinal))
{
    root.Add(command);
}

return await root.Parse(args).InvokeAsync();
