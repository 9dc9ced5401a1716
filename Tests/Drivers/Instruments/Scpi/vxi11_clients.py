"""Runs VXI-11 clients that ask the portmapper on port 111, in a network namespace of their own.

Usage: vxi11_clients.py SIMULATOR-PORT COMMAND...  The command is run as the last client.
"""
import os
import socket
import struct
import subprocess
import sys
import threading

CLIENTS = 3
CORE_PORT = 9009
FIRST_DESCRIPTOR = 100


def in_background(work, *arguments):
    threading.Thread(target=work, args=arguments, daemon=True).start()


def copy(source, sink):
    while data := source.recv(65536):
        sink.sendall(data)


def relay(listener):
    for descriptor in range(FIRST_DESCRIPTOR, FIRST_DESCRIPTOR + CLIENTS):
        client, simulator = listener.accept()[0], socket.socket(fileno=descriptor)
        in_background(copy, client, simulator)
        in_background(copy, simulator, client)


def map_port(client):
    """Answers GETPORT of version 2, and tells a client of a later version to use that."""
    while mark := client.recv(4, socket.MSG_WAITALL):
        call = client.recv(int.from_bytes(mark, "big") & 0xFFFF, socket.MSG_WAITALL)
        transaction, _, _, _, version, _ = struct.unpack(">6I", call[:24])
        is_core = call[-16:-4] == struct.pack(">3I", 395183, 1, socket.IPPROTO_TCP)
        words = [transaction, 1, 0, 0, 0] + ([0, CORE_PORT if is_core else 0] if version == 2 else [2, 2, 2])
        client.sendall(struct.pack(f">{len(words) + 1}I", 0x80000000 + 4 * len(words), *words))


def portmapper(listener):
    while True:
        in_background(map_port, listener.accept()[0])


if sys.argv[1] != "inside":
    for number in range(CLIENTS):
        connection = socket.create_connection(("127.0.0.1", int(sys.argv[1])))
        os.dup2(connection.fileno(), FIRST_DESCRIPTOR + number)
    os.execvp("unshare", ["unshare", "--map-root-user", "--net", sys.executable, "-u", __file__, "inside", *sys.argv[2:]])

import pyvisa

subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
in_background(portmapper, socket.create_server(("127.0.0.1", 111)))
in_background(relay, socket.create_server(("127.0.0.1", CORE_PORT)))

subprocess.run(["lxi", "scpi", "-a", "127.0.0.1", "-t", "60", "*IDN?"], check=True)

generator = pyvisa.ResourceManager("@py").open_resource("TCPIP::127.0.0.1::INSTR", timeout=60000)
values = list(range(-1500, 1500))
generator.write_binary_values('MMEM:DATA "x",', values, datatype="h")
print("PyVISA reads its block back:", generator.query_binary_values('MMEM:DATA? "x"', datatype="h") == values)
generator.close()

subprocess.run(sys.argv[2:], check=True)
