"""Files that an earlier version saved: each folder in tests/formats has one of each form."""

import json

from programs import ROOT, ProgramTest

FORMS = ("ffddm", "lcgr", "json", "lcgrb")


class Versions(ProgramTest):
    def each_file(self):
        versions = sorted((ROOT / "tests" / "formats").iterdir())
        self.assertEqual(versions[0].name, "version-1")
        return [folder / f"sample.{form}" for folder in versions for form in FORMS]

    def test_every_file_gives_the_counts_of_its_suite(self):
        for file in self.each_file():
            with self.subTest(file):
                out, _ = self.ffddmc("test", file, file.with_suffix(".suite"))
                self.assertRegex(out, r"^[1-9]\d* passed, 0 failed\n$")

    def test_the_third_version_has_its_weights(self):
        for file in self.each_file()[2 * len(FORMS):3 * len(FORMS)]:
            out, _ = self.run_program("ffddm-parse", "-g", file, "--best", "1",
                                      "Kim sees 7 near gefox'{")
            self.assertIn("weight 0.00175\n", out)

    def test_every_file_gives_the_trees_and_features_that_its_source_does(self):
        def trees(file):
            return self.run_program("ffddm-parse", "-g", file, "--format", "json", "--readings",
                                    "new york sees sheep near her", "please see her")[0]

        for file in self.each_file():
            with self.subTest(file):
                self.assertEqual(trees(file), trees(file.with_suffix(".ffddm")))
                root = json.loads(trees(file).splitlines()[0])["trees"][0]
                self.assertEqual(root["value"]["features"]["sem"],
                                 ["N.Y. \"'\\\n", "歩く", "[]", "see", "sheep"])

    def test_the_fourth_version_has_the_templates_of_analyses(self):
        for form in ("grm", *FORMS):
            with self.subTest(form):
                out, _ = self.run_program(
                    "ffddm-parse", "-g", ROOT / "tests/formats/version-4" / f"templates.{form}",
                    "--count", "--input", ROOT / "tests/fuzz/inputs/analysed/words.ana", status=1)
                self.assertEqual(out.splitlines(), ["1: fish swim", "0: zzz"])

    def test_the_third_version_has_its_settings_and_drops_features(self):
        # The phrase "not not" can be a second daughter only because it has lost its first word.
        for form in FORMS:
            with self.subTest(form):
                out, _ = self.run_program(
                    "ffddm-parse", "-g", ROOT / "tests/formats/version-3" / f"settings.{form}",
                    "--count", "Don't.", "do", "do not, not", status=1)
                self.assertEqual(out.splitlines(), ["1: Don't.", "0: do", "2: do not, not"])
