using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Modbus;

public sealed class ModbusBudgetTests
{
    [Fact]
    public void SixUnits_OnModbus_CostNoMoreInstructionsThanThroughTheBrokerAndKeepTheirHeap()
    {
        var modbus = CliRun.InProcess("budget", "gaing-6", "--modbus", "--json").Json["modbus"]!;

        Assert.InRange((long)modbus["instructions"]!, 1000, (long)modbus["mqttInstructions"]!);
        Assert.InRange((long)modbus["heapBytes"]!, 1000, 8748);
    }
}
