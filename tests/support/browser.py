"""Headless Chromium, driven through the WebDriver protocol of chromedriver."""

import base64
import contextlib
import http.client
import json
import os
import re
import shutil
import subprocess
import tempfile

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
DRIVER = shutil.which("chromedriver")
_FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
_FLAGS += ["--disable-background-networking", "--disable-component-update"]
_FLAGS += ["--disable-dev-shm-usage", "--window-size=1200,1100"]
# Chromium refuses to start as root with its sandbox.
_FLAGS += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)


class Browser:
    def __init__(self, port, profile):
        self._port, self._path = port, "/session"
        options = {"binary": CHROMIUM, "args": [*_FLAGS, f"--user-data-dir={profile}"]}
        logs = {"browser": "ALL", "performance": "ALL"}
        wanted = {"goog:chromeOptions": options, "goog:loggingPrefs": logs}
        self._path += "/" + self.send("", capabilities={"alwaysMatch": wanted})["sessionId"]

    def send(self, path, method="POST", **body):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self._port, 120)) as link:
            link.request(method, self._path + path, json.dumps(body) if method == "POST" else None)
            answer = link.getresponse()
            value = json.load(answer)["value"]
        assert answer.status == 200, value
        return value

    def open(self, path):
        self.send("/url", url="about:blank")
        self.requests()
        self.send("/url", url=path.absolute().as_uri())

    def value(self, expression):
        """Of JavaScript. A promise is waited for."""
        return self.send("/execute/sync", script=f"return {expression}", args=[])

    def until(self, condition):
        look = f"const look = () => ({condition}) ? done() : setTimeout(look, 20); look();"
        self.value(f"new Promise(done => {{ {look} }})")

    def _element(self, selector):
        return self.send("/element", using="css selector", value=selector)

    def click(self, selector):
        (name,) = self._element(selector).values()
        self.send(f"/element/{name}/click")

    def type(self, selector, keys):
        (name,) = self._element(selector).values()
        self.send(f"/element/{name}/value", text=keys)

    def drag(self, selector, right, down):
        self.click(selector)
        steps = [
            {"type": "pointerMove", "origin": self._element(selector), "x": 0, "y": 0},
            {"type": "pointerDown", "button": 0},
            {"type": "pointerMove", "origin": "pointer", "x": right, "y": down},
            {"type": "pointerUp", "button": 0},
        ]
        self.send("/actions", actions=[{"type": "pointer", "id": "mouse", "actions": steps}])

    def scroll(self, selector, down):
        step = {"type": "scroll", "origin": self._element(selector), "x": 0, "y": 0}
        steps = [step | {"deltaX": 0, "deltaY": down}]
        self.send("/actions", actions=[{"type": "wheel", "id": "wheel", "actions": steps}])

    def screenshot(self):
        return base64.b64decode(self.send("/screenshot", "GET"))

    def complaints(self):
        """What the console has shown since this was last asked."""
        return [entry["message"] for entry in self.send("/se/log", type="browser")]

    def requests(self):
        """The addresses that have been asked for since this was last asked."""
        log = self.send("/se/log", type="performance")
        events = [json.loads(entry["message"])["message"] for entry in log]
        sent = [each for each in events if each["method"] == "Network.requestWillBeSent"]
        return [each["params"]["request"]["url"] for each in sent]


@contextlib.contextmanager
def started():
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile,
        subprocess.Popen([DRIVER, "--port=0"], stdout=subprocess.PIPE, text=True) as driver,
    ):
        try:
            found = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
            browser = Browser(int(next(filter(None, found))[1]), profile)
            try:
                yield browser
            finally:
                browser.send("", "DELETE")
        finally:
            driver.terminate()
