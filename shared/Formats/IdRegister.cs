using Basepoint.Model;

namespace Basepoint.Formats;

/// <summary>Reads the ids of a case's resources, which must differ across all kinds.</summary>
internal sealed class IdRegister(CaseCursor cursor, Fleet fleet)
{
    /// <summary>An open hash table of the ids so far: each slot holds a place in the list of outputs, counted from 1, or 0.</summary>
    private readonly short[] slots = new short[(2 * fleet.ResourceCount) + 1];

    /// <summary>The id of the resource at that place. The caller gives it to the resource before the next is read.</summary>
    public string Read(int index)
    {
        string id = cursor.Name();
        string? fault = FleetRules.NameFault(id);
        if (fault != null)
        {
            throw cursor.Fault("the id " + Spelling.Quote(id) + " " + fault);
        }

        int slot = FleetRules.Hash(id) % slots.Length;
        for (; slots[slot] != 0; slot = (slot + 1) % slots.Length)
        {
            int other = slots[slot] - 1;
            if (fleet.ResourceId(other) == id)
            {
                string both = other < fleet.UnitCount && index < fleet.UnitCount ? "units " + (other + 1) + " and " + (index + 1) : Name(other) + " and " + Name(index);
                throw cursor.Fault("the id " + Spelling.Quote(id) + " is repeated: " + both + " both have it");
            }
        }

        slots[slot] = (short)(index + 1);
        return id;
    }

    private string Name(int index)
    {
        ResourceKind kind = fleet.KindOf(index);
        int number = 1;
        while (index >= number && fleet.KindOf(index - number) == kind)
        {
            number++;
        }

        return kind == ResourceKind.Grid ? "the grid" : Resource.Noun(kind) + " " + number;
    }
}
