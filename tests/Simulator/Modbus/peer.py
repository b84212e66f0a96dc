"""Two sets and a load meter on pymodbus, as unit ids 1, 2 and 3. Usage: peer.py tcp|rtu-tcp|rtu [SERIAL_PORT]

Each set goes to its setpoint at once, and has a watchdog on its heartbeat.
"""
import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.framer.socket_framer import ModbusSocketFramer
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer

SETPOINT, HEARTBEAT, WATCHDOG_S = 20, 30, 1


class Device(ModbusSlaveContext):
    def __init__(self, name: str, kw: int) -> None:
        super().__init__(ir=ModbusSequentialDataBlock(0, list(divmod(kw, 65536))), hr=ModbusSequentialDataBlock(SETPOINT, [0] * 11), zero_mode=True)
        self.name = name
        self.watchdog: asyncio.TimerHandle | None = None

    def setValues(self, function: int, address: int, values: list[int]) -> None:
        super().setValues(function, address, values)
        if address == SETPOINT:
            self.store["i"].setValues(0, [values[1], values[0]])
            print(f"{self.name} setpoint {values[1] * 65536 + values[0]}", flush=True)
        elif address == HEARTBEAT:
            print(f"{self.name} heartbeat {values[0]}.", flush=True)
            if self.watchdog:
                self.watchdog.cancel()
            self.watchdog = asyncio.get_running_loop().call_later(WATCHDOG_S, lambda: print(f"{self.name} watchdog after {values[0]}.", flush=True))


async def serve(scheme: str, serial_port: str = "") -> None:
    devices = ModbusServerContext({1: Device("A", 150_000), 2: Device("B", 50_000), 3: Device("load", 200_000)}, single=False)
    if scheme == "rtu":
        await ModbusSerialServer(devices, ModbusRtuFramer, port=serial_port, baudrate=19200).start()
        print("listening on 0.", flush=True)
        await asyncio.Event().wait()

    server = ModbusTcpServer(devices, ModbusSocketFramer if scheme == "tcp" else ModbusRtuFramer, address=("127.0.0.1", 0))
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    print(f"listening on {server.server.sockets[0].getsockname()[1]}.", flush=True)
    await serving


asyncio.run(serve(*sys.argv[1:]))
