"""Runs the ontodb program, which the test cluster's environment puts on the PATH."""

import os
import subprocess

import pytest

NAMESPACE = "http://example.org/bearings#"
CATALOGUE = f"""
    SET NAMESPACE '{NAMESPACE}';
    CREATE #Class Maker (PROPERTIES (name STRING NOT NULL, town STRING, parent REF(Maker)));
    CREATE #Class Bearing (
        DESCRIPTOR (#name[fr] = 'Roulement')
        PROPERTIES (reference VARCHAR(20),
                    mass REAL UNIT 'kg' CHECK (mass > 0)
                        DESCRIPTOR (#name[fr] = 'masse', #code = 'AAB1'),
                    price DECIMAL CURRENCY 'EUR',
                    balls INT DESCRIPTOR (#name[fr] = 'Éléments roulants'),
                    sealed BOOLEAN, made DATE, seen TIMESTAMP, finish ENUM ('matt', 'gloss'),
                    colour MULTILINGUAL STRING, sizes REAL ARRAY, tags STRING ARRAY,
                    heat LEVEL (MIN, MAX) OF REAL UNIT 'degC', serial COUNTTYPE,
                    maker REF(Maker), dealers REF(Maker) ARRAY, unused INT));
    CREATE #Class Ball_Bearing UNDER Bearing (DESCRIPTOR (#name[fr] = 'Roulement à billes'));
    CREATE #Class Roller_Bearing UNDER Bearing;
    CREATE EXTENT OF Maker (name, town, parent);
    CREATE EXTENT OF Bearing (reference, mass, price, balls, sealed, made, seen, finish, colour,
                              sizes, tags, heat, serial, maker, dealers);
    CREATE UNIQUE INDEX ON Maker (name);
    CREATE UNIQUE INDEX ON Bearing (reference);
    INSERT INTO Maker (oid, name, town) VALUES (1, 'Rollwell', 'Lyon'), (2, 'Müller', 'Lyon')"""


@pytest.fixture
def catalogue(db):
    db.ontoql(CATALOGUE)
    return db


@pytest.fixture
def environment(database, tmp_path):
    return {**os.environ, "PGDATABASE": database, "ONTODB_HISTORY": str(tmp_path / "history"),
            "PGOPTIONS": f"-c ontodb.namespace={NAMESPACE}", "TERM": "dumb", "PAGER": "cat"}


@pytest.fixture
def ontodb(environment, tmp_path):
    """Runs the program in tmp_path, and checks its exit status."""
    def run(*arguments, status=0, stdin=b""):
        done = subprocess.run(["ontodb", *map(str, arguments)], env=environment, cwd=tmp_path,
                              input=stdin, capture_output=True, timeout=300)
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def role(db):
    """Makes a role with a level of access, and gives its name."""
    name = f"regress_cli_{os.getpid()}"
    db.sql(f"CREATE ROLE {name} LOGIN")

    def with_level(level):
        db.sql("SELECT ontodb.grant_access(%s, %s)", name, level)
        return name

    yield with_level
    db.sql(f"DROP OWNED BY {name}")
    db.sql(f"DROP ROLE {name}")
