using System.Collections.Concurrent;

namespace Basepoint.Plant.Scenarios;

/// <summary>Knows which events are in force. A run asks it in order of time.</summary>
internal sealed class Timeline(IEnumerable<PlantEvent> script)
{
    private readonly Queue<PlantEvent> coming = new(script.OrderBy(planned => planned.AtS));
    private readonly ConcurrentQueue<Action<double>> changes = new();
    private readonly List<PlantEvent> active = [];

    /// <summary>In the order in which they began.</summary>
    public IReadOnlyList<PlantEvent> Active => active;

    /// <summary>Makes an event begin with the next cycle. Any thread may call it.</summary>
    public void Add(PlantEvent unplanned) => changes.Enqueue(nowS => active.Add(unplanned with { AtS = nowS }));

    /// <summary>Ends the events of this kind and unit with the next cycle. Any thread may call it.</summary>
    public void End(EventKind kind, int? unit) => changes.Enqueue(_ => active.RemoveAll(current => current.Kind == kind && current.Unit == unit));

    /// <returns>True if an event began or ended. One that is shorter than a cycle lasts a cycle.</returns>
    public bool MoveTo(double nowS)
    {
        int ended = active.Count == 0 ? 0 : End(nowS);
        int before = active.Count;
        while (coming.TryPeek(out PlantEvent? next) && next.AtS <= nowS)
        {
            active.Add(coming.Dequeue());
        }

        bool hasChanged = ended > 0 || active.Count > before;
        while (changes.TryDequeue(out Action<double>? change))
        {
            change(nowS);
            hasChanged = true;
        }

        return hasChanged;
    }

    private int End(double nowS) => active.RemoveAll(current => current.AtS + current.ForS <= nowS);
}
