"""Runs the parts of the files in catalogue/, whose README describes them."""

import re

from servers import HERE, psql

FILES = sorted((HERE / "catalogue").glob("*.sql"))
ROLES = ["regress_trust_reader", "regress_trust_definer"]


def parts(file):
    creation, probes, afterwards = re.split(r"^-- (?:Probes|Afterwards)\n", file.read_text(),
                                            flags=re.MULTILINE)
    return creation, probes, afterwards


def run_part(connection, number):
    script = "\\connect\n".join(parts(file)[number] for file in FILES)
    return psql(connection, script, "--echo-queries").splitlines()


def create_roles(connection):
    for role in ROLES:
        if not connection.sql("SELECT 1 FROM pg_roles WHERE rolname = %s", role):
            connection.sql(f"CREATE ROLE {role}")


def load(connection):
    create_roles(connection)
    run_part(connection, 0)


def probe(connection):
    return run_part(connection, 1)


def change(connection):
    return run_part(connection, 2)
