"""Runs Debian's Virtuoso 7 from a directory of its own, on loopback, with our cluster's memory."""

import os
import socket
import subprocess
import sysconfig
import time
from pathlib import Path
from urllib.parse import urlencode

from .client import Client
from .server import ServerError, Session

GRAPH = "http://example.org/bench"
DRIVER = f"/usr/lib/{sysconfig.get_config_var('MULTIARCH')}/odbc/virtodbc.so"
PAGE_BYTES = 8192
MOST_HTTP_ROWS = 2**20  # Virtuoso cuts longer answers short, whatever ResultSetMaxRows says

SETTINGS = """
[Database]
DatabaseFile = virtuoso.db
TransactionFile = virtuoso.trx
ErrorLogFile = virtuoso.log
TempStorage = TempDatabase
[TempDatabase]
DatabaseFile = temporary.db
TransactionFile = temporary.trx
[Parameters]
ServerPort = localhost:{sql_port}
DirsAllowed = {directory}
CheckpointInterval = 0
NumberOfBuffers = {buffers}
MaxDirtyBuffers = {dirty_buffers}
MaxCheckpointRemap = {buffers}
MaxQueryMem = 2G
ThreadsPerQuery = {cores}
AsyncQueueMaxThreads = 10
[HTTPServer]
ServerPort = 127.0.0.1:{http_port}
ServerRoot = .
ServerThreads = 10
MaxKeepAlives = 10
KeepAliveTimeout = 3600
[SPARQL]
ResultSetMaxRows = 100000000
"""


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def odbc_query(text: str) -> str:
    return f"SPARQL define input:default-graph-uri <{GRAPH}> {text}"


def http_query(text: str) -> str:
    return "/sparql?" + urlencode({"default-graph-uri": GRAPH, "format": "text/csv", "query": text})


class Virtuoso:
    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.sql_port, self.http_port = free_port(), free_port()
        with Session("postgres") as session:
            [(size,)] = session.run("SELECT pg_size_bytes(current_setting('shared_buffers'))")
        buffers = int(str(size)) // PAGE_BYTES
        (directory / "virtuoso.ini").write_text(SETTINGS.format(
            sql_port=self.sql_port, http_port=self.http_port, directory=directory, buffers=buffers,
            dirty_buffers=buffers * 3 // 4, cores=os.cpu_count()))

    def __enter__(self) -> "Virtuoso":
        output = self.directory / "output"
        with output.open("w") as file:
            self.process = subprocess.Popen(["virtuoso-t", "+foreground"], cwd=self.directory,
                                            stdout=file, stderr=file)
        while "Server online" not in output.read_text():
            if self.process.poll() is not None:
                raise ServerError(f"Virtuoso did not start: {output.read_text()[-2000:]}")
            time.sleep(0.1)
        return self

    def __exit__(self, *error: object) -> None:
        self.process.terminate()
        self.process.wait()
        Path(f"/tmp/virt_{self.sql_port}").unlink(missing_ok=True)

    def odbc(self, prepares: bool = False) -> Client:
        """`localhost`, here and in the settings, makes it a Unix socket, as libpq's is."""
        address = f"DRIVER={DRIVER};HOST=localhost:{self.sql_port};UID=dba;PWD=dba"
        return Client("odbc", address, prepares)

    def http(self) -> Client:
        return Client("http", str(self.http_port))

    def load(self, triples: Path) -> float:
        """The seconds that its bulk loader takes, with the checkpoint that makes it durable."""
        with self.odbc() as client:
            client.ask(f"ld_add('{triples}', '{GRAPH}')")
            seconds = client.ask("rdf_loader_run()")[1] + client.ask("checkpoint")[1]
            if client.ask("SELECT 1 FROM DB.DBA.load_list WHERE ll_error IS NOT NULL")[0]:
                raise ServerError(f"Virtuoso could not load {triples}")
        return seconds

    def bytes_on_disk(self) -> int:
        return (self.directory / "virtuoso.db").stat().st_size
