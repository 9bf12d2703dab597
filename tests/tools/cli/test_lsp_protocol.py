"""The language server keeps to the protocol, whatever it is sent."""

import json
import random

from editor import Client, EditorTest, framed
from programs import AGREEMENT, EXAMPLES


def span(line, start, end):
    return {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}


class ProtocolTest(EditorTest):
    def code(self, reply):
        return reply["error"]["code"]

    def test_only_the_time_between_initialize_and_shutdown_has_answers(self):
        client = Client(self.start("ffddmc", "lsp", "--stdio"))
        self.assertEqual(self.code(client.request("workspace/symbol", {"query": ""})), -32002)
        client.open(self.folder / "g.ffddm", "(deftype early)")
        offered = client.request("initialize", {"capabilities": {}})["result"]["capabilities"]
        self.assertEqual(offered["positionEncoding"], "utf-16")
        self.assertEqual(self.code(client.request("initialize", {})), -32600)
        self.assertEqual(client.request("workspace/symbol", {"query": ""})["result"], [])
        self.assertIsNone(client.request("shutdown")["result"])
        self.assertEqual(self.code(client.request("workspace/symbol", {"query": ""})), -32600)
        client.notify("exit")
        self.assertEqual(client.server.wait(120), 0)

    def test_without_a_shutdown_the_status_is_1(self):
        self.ffddmc("lsp", stdin=framed(b'{"jsonrpc":"2.0","method":"exit"}'), status=1)
        self.ffddmc("lsp", stdin=b"Content-Length: 99\r\n\r\n{", status=1)

    def test_malformed_messages_get_errors_and_change_nothing(self):
        self.type("g.ffddm", "(deftype a)")
        client = self.client
        for body, code in ((b"{]", -32700), (b"", -32700), (b"\xff", -32700), (b"7", -32600),
                           (b"[" * 50000 + b"]" * 50000, -32600), (b'{"method":3}', -32600)):
            client.write(framed(body))
            self.assertEqual(self.code(client.reply_to(None)), code, body[:10])
        client.write(b'Content-Length: 99999\r\n\r\n{"method":"$/too-short"}')
        self.assertEqual(self.code(client.request("no/such")), -32601)
        client.write(b"noise\r\n\r\nContent-Length: many\r\n\r\nContent-Length: -1\r\n\r\n")
        client.notify("textDocument/didChange", {"textDocument": 3})
        client.notify("$/unknown")
        client.change(self.folder / "g.ffddm", {"text": "lost"}, {"range": 1, "text": ""})
        for params in (None, [], {"textDocument": self.document("g.ffddm"), "position": "top"}):
            self.assertEqual(self.code(client.request("textDocument/hover", params)), -32602)
        body = json.dumps({"id": "x", "method": "workspace/symbol", "params": {"query": ""}})
        for byte in b"content-length:%d\r\nContent-Type: a\r\n\r\n%s" % (len(body), body.encode()):
            client.write(bytes([byte]))
        self.assertEqual([each["name"] for each in client.reply_to("x")["result"]], ["a"])

    def test_a_stale_request_has_an_empty_answer(self):
        params = self.type("g.ffddm", "(deftype a‸)")
        self.assertIsNone(self.ask("hover", params, position={"line": 9, "character": 99}))
        self.close("g.ffddm")
        self.assertEqual(self.ask("definition", params), [])
        self.assertEqual(self.ask("references", params, textDocument={"uri": "other:x"}), [])

    def test_a_cancelled_request_is_answered_as_such(self):
        params = self.type("g.ffddm", "(deftype a‸)")
        self.client.send({"id": "c", "method": "textDocument/hover", "params": params},
                         {"method": "$/cancelRequest", "params": {"id": "c"}})
        self.assertEqual(self.code(self.client.reply_to("c")), -32800)

    def test_changes_apply_in_order_and_count_in_utf16(self):
        self.type("g.ffddm", ";𝒜\r\n(defword 𝒜𝒜 (n) (f <n>))\r(defddmacro f (_))")
        self.expect("g.ffddm")
        self.client.change(self.folder / "g.ffddm", {"range": span(1, 19, 20), "text": "g𝒜"},
                           {"range": span(1, 22, 22), "text": "h"},
                           {"range": span(0, 3, 99), "text": "\ud835"})
        self.texts["g.ffddm"] = ";𝒜?\r\n(defword 𝒜𝒜 (n) (g𝒜h <n>))\r(defddmacro f (_))"
        found = self.expect("g.ffddm", ("g𝒜h", "undeclared macro"))
        self.assertEqual(found[0]["range"], span(1, 19, 23))

    def test_columns_are_those_of_the_text_before_its_accents_are_composed(self):
        text = "\ufeff(defword cafe\u0301 (n) (e\u0301te\u0301 <n>) (x <n>)) (defddmacro été (_))"
        self.type("g.ffddm", text)
        self.expect("g.ffddm", ("x", "undeclared macro"))
        self.assertEqual(self.renamed(self.at("g.ffddm", "te\u0301‸ <n>"), "m"),
                         {"g.ffddm": "\ufeff(defword cafe\u0301 (n) (m <n>) (x <n>)) "
                                     "(defddmacro m (_))"})

    def test_files_are_named_as_the_editor_names_them(self):
        self.save({"real/a é#%.ffddm": '(include "語 b.ffddm")', "real/語 b.ffddm": "(oops"})
        (self.folder / "a link").symlink_to("real")
        self.type("a link/a é#%.ffddm")
        self.expect("a link/語 b.ffddm", ("(", "never closed"))

    def test_a_buffer_without_a_file_is_checked(self):
        self.connect()
        self.client.notify("textDocument/didOpen", {"textDocument": {
            "uri": "untitled:1", "languageId": "ffddm", "version": 4,
            "text": "(defword a (n) (m))"}})
        self.client.until(lambda: self.client.published)
        self.assertEqual(self.client.published["untitled:1"]["diagnostics"][0]["range"],
                         span(0, 16, 17))

    def test_half_written_text_never_stops_it(self):
        chance = random.Random(1)
        sources = {"g.ffddm": (EXAMPLES / "hpsg/hpsg.ffddm").read_text() + AGREEMENT,
                   "g.tdl": "".join(each.read_text()
                                    for each in sorted(EXAMPLES.glob("tdl/*.tdl")))}
        for name, source in sources.items():
            for _ in range(60):
                start = chance.randrange(len(source))
                pieces = [source[start:start + chance.randrange(400)], "‸",
                          *chance.choices('()<>[]{}":=|#?.,& \n', k=chance.randrange(3)),
                          source[chance.randrange(len(source)):][:200]]
                params = self.type(name, "".join(pieces))
                for method in ("completion", "hover", "references", "documentSymbol"):
                    self.ask(method, params)
            self.ask("completion", self.type(name, "(defword a (n) (<n> = " + "[a: " * 3000 + "‸"))
            self.ask("completion", self.type(name, "a := " + "[ A < " * 3000 + "‸"))
