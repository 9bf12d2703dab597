"""--dialogue, with each answer awaited before the next request is sent."""

import json

from programs import ROOT, ProgramTest

EXAMPLE = ROOT / "examples" / "blocks"
SENTENCE = "put the block on the floor on the table in the room"


class Dialogue(ProgramTest):
    def begin(self, *arguments):
        self.process = self.start("ffddm-parse", "-g", EXAMPLE / "blocks.ffddm", "--dialogue",
                                  *arguments)

    def send(self, line):
        self.process.stdin.write(line + b"\n")
        self.process.stdin.flush()
        return json.loads(self.process.stdout.readline())

    def ask(self, command, **members):
        return self.send(json.dumps({"command": command} | members).encode())

    def count(self):
        return self.ask("trees", max=0)["count"]

    def test_a_program_chooses_its_way_to_one_parse(self):
        self.begin()
        self.assertEqual(self.ask("parse", sentence=SENTENCE)["count"], "14")
        while choices := self.ask("choices")["choices"]:
            reply = self.ask("add", constraints=choices[0]["accept"])
            self.assertEqual(reply, {"ok": True, "count": choices[0]["count"]})
        reply = self.ask("trees", id=7)
        self.assertEqual((reply["id"], len(reply["trees"]), reply["more_trees"]), (7, 1, False))
        self.process.stdin.close()
        self.assertEqual(self.process.wait(), 0)

    def test_an_addition_about_another_sentence_is_pointed_out(self):
        self.begin()
        self.ask("parse", sentence=SENTENCE)
        reply = self.ask("add", constraints='sentence "put the block"\nword(3).governor = 0')
        self.assertEqual((reply["count"], reply["diagnostics"][0]["line"]), ("14", 2))

    def test_states_are_saved_and_restored(self):
        self.begin("--constraints", EXAMPLE / "one-locative.constraints")
        self.ask("parse", sentence=SENTENCE)
        first = self.ask("save")["name"]
        self.ask("add", constraints=(EXAMPLE / "one-support.constraints").read_text())
        self.ask("save", name="both")
        self.assertEqual(self.ask("add", constraints="word(4).governor = 1")["count"], "2")
        self.assertEqual(self.ask("restore")["count"], "7")
        self.assertEqual(self.ask("restore", name=first)["count"], "10")
        self.assertEqual(self.ask("restore", name="both")["count"], "7")
        self.ask("parse", sentence="put the block")
        self.assertEqual(self.ask("restore", name="both")["error"], "bad-request")

    def test_an_inconsistent_addition_is_undone_as_a_whole(self):
        self.begin()
        self.ask("parse", sentence=SENTENCE)
        reply = self.ask("add", constraints="word(4).governor = 1\ncross: word(7).governor = 3")
        self.assertEqual((reply["ok"], reply["error"], reply["removed_by"]["name"]),
                         (False, "inconsistent", "cross"))
        self.assertEqual(self.count(), "14")

    def test_a_bad_request_gets_an_error_and_changes_nothing(self):
        self.begin()
        self.assertIn("send parse first", self.ask("choices")["message"])
        self.ask("parse", sentence=SENTENCE)
        for line in (b"parse", b"[]", b"{}", b'{"command": 1}', b'{"command": "prase"}',
                     b'{"command": "parse"}', b'{"command": "parse", "sentence": "\xff"}',
                     b'{"command": "add", "constraint": "span(1, 3)"}', b'{"command": "restore"}',
                     b'{"command": "trees", "max": -1}', b'{"command": "trees", "max": 1e999}',
                     b'{"command": "save", "id": ' + b"[" * 99999 + b"]" * 99999 + b"}"):
            reply = self.send(line)
            self.assertEqual((reply["ok"], reply["error"]), (False, "bad-request"), line[:50])
        reply = self.ask("add", constraints="span(1, 3)\nword(4).relation = locatve")
        self.assertEqual((reply["error"], reply["diagnostics"][0]["line"]), ("bad-constraints", 2))
        self.assertEqual(self.count(), "14")

    def test_a_limit_changes_nothing(self):
        self.begin("--max-memory", "1")
        self.ask("parse", sentence=SENTENCE)
        self.assertEqual(self.ask("parse", sentence="put " * 20000)["error"], "limit")
        self.assertEqual(self.count(), "14")

    def test_a_sentence_without_a_parse_is_an_answer(self):
        self.begin()
        reply = self.ask("parse", sentence="put the blok")
        self.assertEqual((reply["ok"], reply["status"]), (True, "unknown-word"))
        self.assertEqual(self.ask("choices"), {"ok": True, "count": "0", "choices": []})
