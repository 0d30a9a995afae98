"""Runs PostgreSQL's programs, and makes servers that a test may kill, replicate or upgrade."""

import os
import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
CLUSTER = HERE.parent.parent / "scripts" / "cluster"


def run(*command, **options):
    done = subprocess.run([str(word) for word in command], text=True, capture_output=True,
                          **options)
    assert done.returncode == 0, f"{command[0]} failed:\n{done.stderr}\n{done.stdout[-3000:]}"
    return done.stdout


def address(connection):
    return f"host={connection.info.host} dbname={connection.info.dbname}"


def psql(connection, script, *options):
    """What a script prints in a new connection to the same database. It must not fail."""
    return run("psql", "-Xq", "-v", "ON_ERROR_STOP=1", *options, address(connection), input=script)


def assert_consistent(connection):
    faults = psql(connection, (HERE / "invariants.sql").read_text(), "-At")
    assert not faults, faults


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


class Server:
    def __init__(self, directory):
        self.directory = directory
        self.data = directory / "data"

    def control(self, *arguments):
        run(CLUSTER, "--dir", self.directory, *arguments)

    def start(self):
        stage = Path(os.environ["ONTODB_CLUSTER"]) / "stage"
        self.control(*(["--stage", stage] if stage.exists() else []), "--set", "fsync=off", "start")

    def stop(self):
        self.control("stop")

    def run(self, *command):
        """Runs a program as the server's own user."""
        owner = self.directory.stat()
        identity = {"user": owner.st_uid, "group": owner.st_gid} if os.getuid() == 0 else {}
        return run(*command, cwd=self.directory, **identity)

    def copy_from(self, primary):
        """Makes this server a standby."""
        self.stop()
        shutil.rmtree(self.data)
        self.run("pg_basebackup", "--host", primary.directory, "--pgdata", self.data,
                 "--write-recovery-conf", "--checkpoint=fast", "--no-sync")
        self.start()


@contextmanager
def new_server():
    if "ONTODB_CLUSTER" not in os.environ:
        pytest.skip("this test starts servers like the one that `make test` provides")
    server = Server(Path(tempfile.mkdtemp(prefix="ontodb.")))
    try:
        server.start()
        yield server
    finally:
        server.control("destroy")
