"""Runs a command whose last argument is a broker's address, through a relay that counts the bytes each way."""
import socket
import subprocess
import sys
import threading

*command, broker = sys.argv[1:]
host, port = broker.split(":")
counts = {"sent": 0, "received": 0}


def pump(source, sink, direction):
    while data := source.recv(65536):
        counts[direction] += len(data)
        sink.sendall(data)


with socket.create_server(("127.0.0.1", 0)) as server:
    node = subprocess.Popen([*command, f"127.0.0.1:{server.getsockname()[1]}"], stdout=subprocess.DEVNULL)
    near, far = server.accept()[0], socket.create_connection((host, int(port)))
    threading.Thread(target=pump, args=(far, near, "received"), daemon=True).start()
    pump(near, far, "sent")
    node.wait()
print(counts)
