"""Plays an editor to `ffddmc lsp`. In a text, ‸ marks the cursor."""

import re
import sys
from pathlib import Path
from urllib.parse import unquote

from programs import ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "tools"))
from benchmark.lsp_client import Client, framed  # noqa: E402, F401
from benchmark.process import Failure  # noqa: E402

CURSOR = "‸"


def position_after(text):
    lines = re.split("\r\n|\r|\n", text)
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def offset_of(text, position):
    lines = re.findall("[^\r\n]*(?:\r\n|\r|\n|$)", text)
    before = lines[position["line"]].encode("utf-16-le")[:2 * position["character"]]
    return len("".join(lines[:position["line"]]) + before.decode("utf-16-le"))


def edited(text, edits):
    spans = [(offset_of(text, each["range"]["start"]), offset_of(text, each["range"]["end"]),
              each["newText"]) for each in edits]
    for start, end, new in sorted(spans, reverse=True):
        text = text[:start] + new + text[end:]
    return text


class EditorTest(ProgramTest):
    def setUp(self):
        super().setUp()
        # Of the open files, by name.
        self.texts = {}

    def connect(self, **params):
        self.client = Client(self.start("ffddmc", "lsp"))
        self.client.initialize(**params)
        self.addCleanup(self.disconnect, self.client)

    def disconnect(self, client):
        """A sanitizer's report would change the exit status."""
        self.assertEqual(client.request("shutdown").get("result", "an error"), None)
        client.notify("exit")
        self.assertEqual(client.server.wait(120), 0, client.server.stderr.read())

    def save(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.file(name, text)

    def text(self, name):
        return self.texts.get(name) or (self.folder / name).read_bytes().decode()

    def name_of(self, uri):
        return str(Path(unquote(uri.removeprefix("file://"))).relative_to(self.folder))

    def document(self, name):
        return {"uri": (self.folder / name).as_uri()}

    def type(self, name, text=None):
        """Opens the file or replaces its text. Returns the parameters of a request there."""
        if not hasattr(self, "client"):
            self.connect()
        before, _, after = (self.text(name) if text is None else text).partition(CURSOR)
        if name in self.texts:
            self.client.change(self.folder / name, {"text": before + after})
        else:
            self.client.open(self.folder / name, before + after)
        self.texts[name] = before + after
        return {"textDocument": self.document(name), "position": position_after(before)}

    def at(self, name, context):
        """Puts the cursor where it is in a piece of the file's text."""
        text = self.text(name)
        self.assertIn(context.replace(CURSOR, ""), text)
        return self.type(name, text.replace(context.replace(CURSOR, ""), context, 1))

    def close(self, name):
        self.client.notify("textDocument/didClose", {"textDocument": self.document(name)})
        del self.texts[name], self.client.versions[self.document(name)["uri"]]

    def ask(self, method, params, **more):
        reply = self.client.request(f"textDocument/{method}", params | more)
        self.assertNotIn("error", reply)
        return reply["result"]

    def covered(self, name, span):
        text = self.text(name)
        return text[offset_of(text, span["start"]):offset_of(text, span["end"])]

    def places(self, locations):
        """Each as `file:line text`."""
        return [f"{name}:{each['range']['start']['line'] + 1} {self.covered(name, each['range'])}"
                for each in locations for name in [self.name_of(each["uri"])]]

    def expect(self, name, *expected):
        """Waits for just these diagnostics, each the text covered and a pattern of its message."""
        def has_come():
            found = self.client.diagnostics(self.folder / name)
            return found is not None and len(found) == len(expected) and all(
                self.covered(name, each["range"]) == text and re.search(pattern, each["message"])
                for each, (text, pattern) in zip(found, expected))
        try:
            self.client.until(has_come, 60)
        except Failure as failure:
            self.fail(f"{name} never has {expected}: {failure}")
        return self.client.diagnostics(self.folder / name)

    def after(self, edit):
        """The new texts of the files that a WorkspaceEdit changes."""
        return {name: edited(self.text(name), edits)
                for uri, edits in edit["changes"].items() for name in [self.name_of(uri)]}

    def fixed(self, name, diagnostic):
        """The text after each quick fix."""
        actions = self.ask("codeAction", {"textDocument": self.document(name)},
                           range=diagnostic["range"], context={"diagnostics": [diagnostic]})
        return [self.after(action["edit"])[name] for action in actions]

    def definitions(self, params):
        return self.places(self.ask("definition", params))

    def renamed(self, params, name):
        return self.after(self.ask("rename", params, newName=name))

    def refusal(self, params, name):
        error = self.client.request("textDocument/rename", params | {"newName": name})["error"]
        self.assertEqual(error["code"], -32803)
        return error["message"]

    def hover(self, params):
        return self.ask("hover", params)["contents"]["value"]

    def offers(self, params):
        return sorted(item["label"] for item in self.ask("completion", params)["items"])
