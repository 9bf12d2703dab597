"""Headless Firefox, driven by WebDriver BiDi on a loopback port of the system's choosing."""

import json
import shutil
import subprocess
import tempfile
from pathlib import Path

from browser import PATIENCE_SECONDS, Browser, wait_for

try:
    import websocket
except ImportError:
    websocket = None

PREFERENCES = {"browser.download.folderList": 2, "browser.download.alwaysOpenPanel": False,
               "browser.download.panel.shown": True,
               "dom.disable_beforeunload": False, "network.dns.disabled": True}
KEYS = {"Tab": "\ue004", "Enter": "\ue006", "ArrowLeft": "\ue012", "ArrowUp": "\ue013",
        "ArrowRight": "\ue014", "ArrowDown": "\ue015"}


def find_firefox():
    return websocket and (shutil.which("firefox-esr") or shutil.which("firefox"))


class Firefox(Browser):
    def __init__(self):
        super().__init__()
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        folder = Path(self.profile.name)
        self.downloads = folder / "downloads"
        self.downloads.mkdir()
        preferences = PREFERENCES | {"browser.download.dir": str(self.downloads)}
        (folder / "user.js").write_text(
            "".join(f"user_pref({json.dumps(name)}, {json.dumps(value)});\n"
                    for name, value in preferences.items()))
        self.process = subprocess.Popen(
            [find_firefox(), "--headless", "--no-remote", "--profile", folder,
             "--remote-debugging-port", "0", "about:blank"], env={"HOME": folder},
            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            self.connect(folder / "WebDriverBiDiServer.json")
        except BaseException:
            self.process.kill()
            raise

    def connect(self, address):
        wait_for(lambda: self.process.poll() is not None
                 or address.exists() and address.read_text().endswith("}"), "Firefox to start")
        port = json.loads(address.read_text())["ws_port"]
        self.socket = websocket.create_connection(
            f"ws://127.0.0.1:{port}/session", PATIENCE_SECONDS, suppress_origin=True,
            http_no_proxy=["127.0.0.1"], skip_utf8_validation=True)
        self.call("session.new", capabilities={
            "alwaysMatch": {"unhandledPromptBehavior": {"beforeUnload": "accept"}}})
        self.call("session.subscribe",
                  events=["log.entryAdded", "browsingContext.userPromptOpened"])
        self.open_tab()

    def open_tab(self):
        self.tab = self.call("browsingContext.create", type="tab")["context"]

    def close(self):
        self.socket.close()
        self.process.terminate()
        self.process.wait()
        self.profile.cleanup()

    def send(self, request):
        self.socket.send(json.dumps(request))

    def read(self):
        return json.loads(self.socket.recv())

    def resize(self, width, height):
        # Once Tab has moved the focus out of the page, only a new tab gets it back.
        if not self.evaluate("document.hasFocus()"):
            self.call("browsingContext.close", context=self.tab)
            self.open_tab()
        self.call("browsingContext.setViewport", context=self.tab,
                  viewport={"width": width, "height": height})

    def open(self, path, fragment=""):
        self.move_mouse(0, 0)
        self.events.clear()
        self.call("browsingContext.navigate", context=self.tab, url=path.as_uri() + fragment,
                  wait="complete")

    def problems(self):
        """Uncaught exceptions, and whatever the page has logged."""
        return self.reported("log.entryAdded")

    def questions(self):
        return [prompt["type"] for prompt in self.reported("browsingContext.userPromptOpened")]

    def evaluate(self, expression):
        answer = self.call("script.evaluate", expression=f"JSON.stringify({expression}) ?? 'null'",
                           target={"context": self.tab}, awaitPromise=False)
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["exceptionDetails"])
        return json.loads(answer["result"]["value"])

    def perform(self, device, actions):
        self.call("input.performActions", context=self.tab,
                  actions=[{"type": device, "id": device, "actions": actions}])

    def move_mouse(self, x, y):
        self.perform("pointer", [{"type": "pointerMove", "x": round(x), "y": round(y)}])

    def press_mouse(self, times, x, y):
        # Firefox counts clicks by itself, until the mouse moves.
        away, back = ({"type": "pointerMove", "x": round(x) + i, "y": round(y)} for i in (1, 0))
        click = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self.perform("pointer", [away, back] + click * times)

    def hold(self, key, times):
        down, up = ({"type": kind, "value": KEYS.get(key, key)} for kind in ("keyDown", "keyUp"))
        self.perform("key", [down] * times + [up])

    def download(self, folder, act):
        """Does `act`, and returns the file that it has the browser save, moved to `folder`."""
        def finished():
            files = list(self.downloads.iterdir())
            return [one for one in files if len(files) == 1 and one.suffix != ".part"
                    and one.exists() and one.stat().st_size > 0]

        act()
        file, = wait_for(finished, "the download")
        return Path(shutil.move(file, folder))
