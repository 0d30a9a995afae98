"""Builds and drives client.c, so that no side of a comparison pays for a driver in Python."""

import subprocess
import tempfile
from functools import cache
from pathlib import Path

from .server import ServerError


@cache
def built() -> tempfile.TemporaryDirectory[str]:
    directory = tempfile.TemporaryDirectory(prefix="ontodb-client.")
    headers = subprocess.check_output(["pg_config", "--includedir"], text=True).strip()
    subprocess.run(["cc", "-O2", "-Wall", "-Wextra", f"-I{headers}", "-o", "client",
                    Path(__file__).with_suffix(".c"), "-lpq", "-lodbc"],
                   cwd=directory.name, check=True)
    return directory


class Client:
    """One connection, by `libpq`, `odbc` or `http`."""

    def __init__(self, protocol: str, address: str, prepares: bool = False) -> None:
        self.protocol = protocol
        self.prepares = prepares
        command = [f"{built().name}/client", protocol, address] + ["prepared"] * prepares
        self.process = subprocess.Popen(command, text=True, stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE)

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *error: object) -> None:
        self.process.kill()
        self.process.communicate()

    def ask(self, query: str) -> tuple[int, float]:
        """The number of rows, and the seconds that it took to have them all."""
        assert self.process.stdin and self.process.stdout
        print(query.replace("\n", " "), file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline().split()
        if not answer:
            raise ServerError(f"{self.protocol} failed on {query:.300}")
        return int(answer[0]), float(answer[1])
