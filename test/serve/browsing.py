"""Drives the console in headless Chromium."""

import os
import shutil
from contextlib import contextmanager
from unittest import mock

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from serving import eventually

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--window-size=1360,900"]


class Browser(webdriver.Chrome):
    def find(self, selector):
        return eventually(lambda: self.find_elements(By.CSS_SELECTOR, selector))[0]

    def texts(self, selector):
        return self.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)",
            selector)

    def expect(self, selector, *texts):
        try:
            eventually(lambda: self.texts(selector) == list(texts))
        finally:
            assert self.texts(selector) == list(texts), self.texts(selector)

    def open(self, server):
        self.get(server.url)
        self.find("h1")

    def pick(self, name):
        self.find_elements(By.CSS_SELECTOR, ".row bdi")[self.texts(".row bdi").index(name)].click()
        self.expect("h1", name)

    def choose(self, selector, value):
        Select(self.find(selector)).select_by_value(value)

    def submit(self, text, dialect="ontoql", button="#run"):
        self.find("#query-tab").click()
        eventually(self.find("#text").is_displayed)
        self.find(f"[value={dialect}]").click()
        self.execute_script("arguments[0].value = arguments[1]", self.find("#text"), text)
        self.find(button).click()


@contextmanager
def running_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    options.ignore_local_proxy_environment_variables()
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    with mock.patch.dict(os.environ, no_proxy="localhost,127.0.0.1"):
        with Browser(service=Service(shutil.which("chromedriver")), options=options) as browser:
            yield browser
