"""The editor's side of the Language Server Protocol, for the benchmark and the tests."""

import json
import os
import select
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .process import Failure

Json = Any
PATIENCE_SECONDS = 120


def framed(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Client:
    def __init__(self, server: "subprocess.Popen[bytes]") -> None:
        self.server = server
        # By URI: the last notification of diagnostics, and the last version sent.
        self.published: dict[str, Json] = {}
        self.versions: dict[str, int] = {}
        self.replies: dict[Json, Json] = {}
        self._unread = b""
        self._last_id = 0

    def write(self, data: bytes) -> None:
        assert self.server.stdin
        self.server.stdin.write(data)
        self.server.stdin.flush()

    def send(self, *messages: Json) -> None:
        self.write(b"".join(framed(json.dumps({"jsonrpc": "2.0"} | message).encode())
                            for message in messages))

    def notify(self, method: str, params: Json = None) -> None:
        self.send({"method": method, "params": params})

    def until(self, is_done: Callable[[], object], seconds: float = PATIENCE_SECONDS) -> None:
        """Reads messages until the condition holds."""
        assert self.server.stdout
        deadline = time.monotonic() + seconds
        while not is_done():
            header, found, rest = self._unread.partition(b"\r\n\r\n")
            if found and len(rest) >= (length := int(header.removeprefix(b"Content-Length: "))):
                message, self._unread = json.loads(rest[:length]), rest[length:]
                if "id" in message:
                    self.replies[message["id"]] = message
                else:
                    self.published[message["params"]["uri"]] = message["params"]
                continue
            left = max(deadline - time.monotonic(), 0)
            is_ready = select.select([self.server.stdout], [], [], left)[0]
            if not (is_ready and (more := os.read(self.server.stdout.fileno(), 1 << 20))):
                raise Failure(f"the server is silent, after {str(self.published)[:4000]}")
            self._unread += more

    def reply_to(self, number: Json) -> Json:
        self.until(lambda: number in self.replies)
        return self.replies.pop(number)

    def request(self, method: str, params: Json = None) -> Json:
        """The whole reply, with its result or its error."""
        self._last_id += 1
        self.send({"id": self._last_id, "method": method, "params": params})
        return self.reply_to(self._last_id)

    def initialize(self, **params: Json) -> None:
        self.request("initialize", {"capabilities": {}} | params)
        self.notify("initialized", {})

    def open(self, file: Path, text: str) -> None:
        self.versions[file.as_uri()] = 1
        self.published.pop(file.as_uri(), None)
        self.notify("textDocument/didOpen", {"textDocument": {
            "uri": file.as_uri(), "languageId": "", "version": 1, "text": text}})

    def change(self, file: Path, *changes: Json) -> None:
        self.versions[file.as_uri()] += 1
        self.notify("textDocument/didChange", {
            "textDocument": {"uri": file.as_uri(), "version": self.versions[file.as_uri()]},
            "contentChanges": changes})

    def diagnostics(self, file: Path) -> Json:
        """None until there are some for the last version that was sent."""
        last = self.published.get(file.as_uri(), {})
        is_current = last.get("version") == self.versions.get(file.as_uri())
        return last.get("diagnostics") if is_current else None
