"""Each way of getting ontodb gives an extension that runs the demo, and a program that works.

Everything is installed under a temporary root, which a throwaway cluster serves. The Debian package
is made from the current build. The clone and the archive hold the last commit, and share one build.
"""
import json
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
BUILD = Path.cwd()
VERSION = json.loads((TOP / "META.json").read_text())["version"]
PG_CONFIG = os.environ.get("PG_CONFIG", "pg_config")

# $1 is the demo, and $2 the program. The server's memory map tells whose library it loaded.
TRIAL = """
    set -e
    psql -Xq -v ON_ERROR_STOP=1 -f "$1" >/dev/null
    psql -XAt -c "SELECT ontodb.term_text(ontodb.to_term('staged'))" \\
        -c "SELECT strpos(pg_read_file('/proc/self/maps'), '$ONTODB_CLUSTER/stage/') > 0"
    "$2" --namespace 'http://example.org/bearings#' -c 'SELECT reference FROM Rolling_Bearing'
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def make_as_a_user(source, *arguments):
    """Without the options of the make that runs the tests, and unoptimised to save time."""
    fresh = {name: value for name, value in os.environ.items()
             if not name.startswith(("MAKE", "MFLAGS"))}
    run("make", "-s", "-j2", "COPT=-O0 -g0", *arguments, cwd=source, env=fresh)


def check_installation(root, demo, program):
    output = run(TOP / "scripts/cluster", "--stage", root, "--set", "fsync=off",
                 "run", "sh", "-c", TRIAL, "sh", demo, program, cwd=root)
    assert output.split()[:2] == ["staged", "t"]
    assert "6204" in output
    assert VERSION in run(program, "--version")


def check_make_install(source, root):
    make_as_a_user(source, "install", f"DESTDIR={root}")
    bindir = run(PG_CONFIG, "--bindir").strip()
    check_installation(root, source / "examples/bearings.sql", f"{root}{bindir}/ontodb")


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    if not shutil.which("dpkg-deb"):
        pytest.skip("needs Debian")
    output = tmp_path_factory.mktemp("deb")
    run("make", "-sf", TOP / "Makefile", "deb", f"PACKAGE_DIR={output}", cwd=BUILD)
    [package] = output.glob(f"postgresql-*-ontodb_{VERSION}_*.deb")
    return package


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    if not (TOP / ".git").exists():
        pytest.skip("needs a git checkout")
    source = tmp_path_factory.mktemp("clone")
    run("git", "clone", "--quiet", "--depth", "1", TOP.as_uri(), source)
    make_as_a_user(source)
    return source


def test_the_debian_package_runs_the_demo(deb, tmp_path):
    run("dpkg-deb", "--extract", deb, tmp_path)
    [demo] = tmp_path.glob("usr/share/doc/*/examples/bearings.sql")
    check_installation(tmp_path, demo, tmp_path / "usr/bin/ontodb")
    assert (tmp_path / "usr/share/man/man1/ontodb.1.gz").is_file()


def test_the_debian_package_depends_on_the_server_and_the_libraries(deb):
    depends = [item.split()[0] for item in run("dpkg-deb", "--field", deb, "Depends").split(",")]
    assert depends[0] == deb.name.split("-ontodb")[0]
    for library in ("libpq", "libexpat", "libserd", "libraptor", "libicu", "libudunits"):
        assert any(name.startswith(library) for name in depends), library


def test_a_clone_runs_the_demo(clone, tmp_path):
    check_make_install(clone, tmp_path)
    assert run("git", "status", "--porcelain", cwd=clone) == ""


def test_the_archive_runs_the_demo(clone, tmp_path):
    make_as_a_user(clone, "dist", f"PACKAGE_DIR={tmp_path}")
    archive = tmp_path / f"ontodb-{VERSION}.zip"
    run("unzip", "-q", archive, cwd=tmp_path)
    source = tmp_path / archive.stem

    # The clone's objects may stand in only because the sources are the same.
    tracked = run("git", "ls-files", "-z", cwd=clone).rstrip("\0").split("\0")
    with zipfile.ZipFile(archive) as contents:
        for name in tracked:
            assert contents.read(f"{archive.stem}/{name}") == (clone / name).read_bytes(), name
    for file in source.rglob("*"):
        os.utime(file)  # a zip file's times have no zone
    for built in clone.rglob("*.o"):
        shutil.copy(built, source / built.relative_to(clone))
    check_make_install(source, tmp_path / "root")


def test_the_metadata_describes_the_extension(db):
    provided = json.loads((TOP / "META.json").read_text())["provides"]["ontodb"]
    assert db.sql("SELECT extversion FROM pg_extension WHERE extname = 'ontodb'") == [(VERSION,)]
    assert provided["version"] == VERSION
    assert (TOP / provided["file"]).is_file() and (TOP / provided["docfile"]).is_file()
