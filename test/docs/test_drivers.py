"""Runs the programs of docs/drivers.md, each on the page's catalogue, and compares their output."""

import os
import re
import select
import socket
import subprocess
import sys
import threading
from pathlib import Path

import pytest

PAGE = Path(__file__).resolve().parents[2] / "docs/drivers.md"
BLOCKS = re.findall(r"^```(\w*)\n(.*?)^```$", PAGE.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def relay_one_connection(listener, server):
    with listener.accept()[0] as client:
        while True:
            for end in select.select([client, server], [], [])[0]:
                if not (data := end.recv(65536)):
                    return
                (server if end is client else client).sendall(data)


@pytest.fixture
def jdbc_url(db):
    """JDBC needs TCP, and the cluster has only a Unix socket."""
    with socket.create_server(("127.0.0.1", 0)) as listener, \
            socket.socket(socket.AF_UNIX) as server:
        server.connect(f"{db.info.host}/.s.PGSQL.{db.info.port}")
        relay = threading.Thread(target=relay_one_connection, args=(listener, server), daemon=True)
        relay.start()
        port = listener.getsockname()[1]
        yield f"jdbc:postgresql://127.0.0.1:{port}/{db.info.dbname}?user={db.info.user}"
        relay.join(timeout=5)


def check_program(db, language, file, *command):
    db.ontoql(dict(BLOCKS)["ontoql"])
    [(program, output)] = [(code, after) for (name, code), (_, after) in zip(BLOCKS, BLOCKS[1:])
                           if name == language]
    file.write_text(program, "utf-8")
    done = subprocess.run(command, capture_output=True, encoding="utf-8",
                          env={**os.environ, "PGDATABASE": db.info.dbname})
    assert (done.returncode, done.stdout) == (0, output), done.stderr


def test_psycopg(db, tmp_path):
    file = tmp_path / "bearings.py"
    check_program(db, "python", file, sys.executable, file)


def test_jdbc(db, tmp_path, jdbc_url):
    file = tmp_path / "Bearings.java"
    check_program(db, "java", file, "java", "-cp", "/usr/share/java/postgresql.jar", file, jdbc_url)
