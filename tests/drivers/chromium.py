"""Headless Chromium, driven through its DevTools protocol on a pair of pipes."""

import json
import os
import select
import shutil
import subprocess
import tempfile

from browser import PATIENCE_SECONDS, Browser

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--remote-debugging-pipe"]


def find_chromium():
    return shutil.which("chromium") or shutil.which("chromium-browser")


class Chromium(Browser):
    def __init__(self):
        super().__init__()
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        flags = FLAGS + ["--user-data-dir=" + self.profile.name]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        # Chromium reads descriptor 3 and writes descriptor 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", find_chromium(),
             *flags, "about:blank"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0)
        self.unread, self.session = b"", {}
        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(domain + ".enable")
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)

    def close(self):
        self.process.stdin.close()
        try:
            self.process.wait(30)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.process.stdout.close()
        self.profile.cleanup()

    def send(self, request):
        self.process.stdin.write(json.dumps(request | self.session).encode() + b"\0")

    def read(self):
        while b"\0" not in self.unread:
            ready, _, _ = select.select([self.process.stdout], [], [], PATIENCE_SECONDS)
            piece = self.process.stdout.read(1 << 16) if ready else b""
            if not piece:
                raise RuntimeError("Chromium does not answer")
            self.unread += piece
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        if message.get("method") == "Page.javascriptDialogOpening":
            self.send({"id": 0, "method": "Page.handleJavaScriptDialog",
                       "params": {"accept": True}})
        return message

    def resize(self, width, height, scale=1):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=scale, mobile=False)

    def open(self, path, fragment="", scheme="light"):
        self.call("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": scheme}])
        self.move_mouse(0, 0)
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri() + fragment)
        ready = f"location.pathname.endsWith({json.dumps(path.name)}) && document.readyState"
        while self.evaluate(ready) != "complete":
            self.receive()

    def problems(self):
        """Uncaught exceptions, and all that the browser itself complained of."""
        return self.reported("Runtime.exceptionThrown") + self.reported("Log.entryAdded")

    def questions(self):
        return [dialog["type"] for dialog in self.reported("Page.javascriptDialogOpening")]

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["exceptionDetails"])
        return answer["result"].get("value")

    def move_mouse(self, x, y):
        self.call("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)

    def press_mouse(self, times, x, y):
        for count in range(1, times + 1):
            for kind in ("mousePressed", "mouseReleased"):
                self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=count,
                          x=x, y=y)

    def download(self, folder, act):
        """Does `act`, and returns the file that it has the browser save in `folder`."""
        self.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
        start = len(self.events)
        act()
        while all(event["params"].get("state") != "completed" for event in self.events[start:]):
            self.receive()
        return folder / self.reported("Page.downloadWillBegin")[-1]["suggestedFilename"]

    def hold(self, key, times):
        more = {"Tab": {"windowsVirtualKeyCode": 9}, "Enter": {"text": "\r"}}.get(key, {})
        more |= {"text": key} if len(key) == 1 else {}
        for i in range(times):
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key, autoRepeat=i > 0, **more)
        self.call("Input.dispatchKeyEvent", type="keyUp", key=key)
