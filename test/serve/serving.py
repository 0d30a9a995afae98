"""Starts `ontodb serve` on a free loopback port, and talks HTTP to it."""

import http.client
import json
import re
import subprocess
import time
from contextlib import ExitStack, contextmanager
from urllib.parse import urlencode

import pytest

NAMESPACE = "http://example.org/shop#"
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


class Server:
    def __init__(self, process, port):
        self.process = process
        self.port = port
        self.url = f"http://127.0.0.1:{port}"

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    def request(self, method, path, body=None, headers=None):
        """The response, with its body as `text`."""
        connection = self.connect()
        try:
            connection.request(method, path, body.encode() if isinstance(body, str) else body,
                               headers or {})
            response = connection.getresponse()
            response.text = response.read().decode()
            return response
        finally:
            connection.close()

    def query(self, text, accept="text/csv", **parameters):
        parameters = {name.replace("_", "-"): value for name, value in parameters.items()}
        return self.request("GET", "/sparql?" + urlencode({"query": text, **parameters}, True),
                            headers={"Accept": accept})

    def update(self, text, headers=None):
        return self.request("POST", "/sparql", urlencode({"update": text}),
                            {**FORM, **(headers or {})})

    def api(self, name, headers=None, **parameters):
        """The status and the JSON of one of the console's calls."""
        response = self.request("POST", f"/api/{name}", urlencode(parameters),
                                {**FORM, **(headers or {})})
        return response.status, json.loads(response.text)


@contextmanager
def running_server(*options, **popen_options):
    with subprocess.Popen(["ontodb", "serve", "--port=0", *options], stdout=subprocess.PIPE,
                          text=True, **popen_options) as process:
        try:
            port = re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())[1]
            yield Server(process, int(port))
        finally:
            process.terminate()
        assert process.wait() == 0


@pytest.fixture(name="serve")
def serve_fixture(database):
    """Starts a server on the test's database, with the given options."""
    with ExitStack() as servers:
        yield lambda *options: servers.enter_context(
            running_server("-d", database, "-n", NAMESPACE, *options))


def eventually(condition):
    """The condition's first true value."""
    for _ in range(1200):
        if value := condition():
            return value
        time.sleep(0.05)
    pytest.fail("the condition never held")
