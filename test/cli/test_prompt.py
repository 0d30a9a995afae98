"""The shell at a terminal."""

import os
import pty
import select
import time

import pytest


class Terminal:
    def __init__(self, environment, *arguments):
        self.process, self.descriptor = pty.fork()
        if self.process == 0:
            os.execvpe("ontodb", ["ontodb", *arguments], environment)
        os.set_inheritable(self.descriptor, False)
        self.unread = b""

    def send(self, keys):
        os.write(self.descriptor, keys.encode())

    def expect(self, text):
        """What is shown up to this text."""
        while text.encode() not in self.unread:
            assert select.select([self.descriptor], [], [], 60)[0], self.unread
            self.unread += os.read(self.descriptor, 65536)
        shown, _, self.unread = self.unread.partition(text.encode())
        return shown.decode()

    def enter(self, keys, prompt="=> "):
        self.send(keys + "\n")
        return self.expect("\n") + self.expect(prompt)

    def answers(self, keys, result):
        """Waits for the result itself, since completion may draw the prompt again before it."""
        self.send(keys + "\n")
        return self.expect(result) + self.expect("=> ")

    def close(self):
        os.close(self.descriptor)
        os.waitpid(self.process, 0)


@pytest.fixture
def open_terminal(catalogue, environment):
    opened = []

    def start(*arguments):
        opened.append(Terminal(environment, *arguments))
        return opened[-1]

    yield start
    for terminal in opened:
        terminal.close()


@pytest.fixture
def shell(open_terminal):
    terminal = open_terminal()
    terminal.expect("=> ")
    return terminal


def test_statements_span_lines_and_come_back_from_history(shell, open_terminal):
    shell.enter("SELECT ?town { ?m :name 'Rollwell' ;", "-> ")
    assert "Lyon" in shell.enter(":town ?town };")
    assert "LINE 1: SELECT nmae" in shell.enter("SELECT nmae FROM Maker;")
    shell.enter("SELECT 6 *", "-> ")
    assert "42" in shell.enter("7;")
    later = open_terminal()
    later.expect("=> ")
    later.send("\x10\n")
    later.expect("42")


def test_completion_follows_the_language(shell):
    shell.answers("SELECT refer\t FROM ball\t;", "(0 rows)")
    shell.enter("\\lang\tfr")
    shell.answers('SELECT "Éléments r\t FROM "Roulement à\t;', "(0 rows)")
    shell.answers("SELECT #namesp\t FROM #Ontol\t;", "(1 row)")
    assert "masse" in shell.answers("SELECT mas\t FROM Bearing;", "(0 rows)")


def test_ctrl_c_cancels_and_forgets(shell, db):
    shell.send("SELECT pg_sleep(600);\n")
    while not db.sql("SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'"
                     " AND datname = current_database()"):
        time.sleep(0.05)
    shell.send("\x03")
    assert "canceling statement" in shell.expect("=> ")
    shell.enter("SELECT 'unfinished", "-> ")
    shell.send("\x03")
    shell.expect("=> ")
    assert "42" in shell.enter("SELECT 6 * 7;")


def test_settings_and_transactions(shell):
    shell.enter("\\timing")
    shell.enter("\\format json")
    shell.enter("begin;", "=*> ")
    shell.enter("DELETE FROM Maker;", "=*> ")
    shell.enter("ROLLBACK;")
    shown = shell.enter("SELECT count(*) FROM Maker;")
    assert '[{"count": 2}]' in shown and "Time: " in shown
    shell.enter("\\namespace http://example.org/other#")
    assert "does not exist" in shell.enter("SELECT * FROM Maker;")


def test_load_shows_a_bar(open_terminal, tmp_path):
    (tmp_path / "a.nt").write_text("<urn:a> <urn:b> <urn:c> .")
    assert "###] 100%" in open_terminal("load", str(tmp_path / "a.nt")).expect("Added 1 triple.")
