"""The check that includes point one way."""

import subprocess
import sys

from programs import ROOT, ProgramTest


class Includes(ProgramTest):
    def check(self, root):
        result = subprocess.run([sys.executable, ROOT / "tools/check_includes.py", root],
                                capture_output=True, text=True)
        return result.returncode, result.stderr.splitlines()

    def test_the_project_keeps_its_order(self):
        self.assertEqual(self.check(ROOT), (0, []))

    def test_an_include_against_the_order_and_a_new_folder_are_named(self):
        for name, text in {
                "runtime/terms/cell.hpp": '#include <vector>\n#include "runtime/chart/chart.hpp"',
                "runtime/chart/chart.hpp": '#include "runtime/terms/cell.hpp"',
                "runtime/api/a.cpp": '#include "ffddm/compiler.hpp"',
                "runtime/new/b.cpp": "",
                "src/include/ffddm/compiler.hpp": ""}.items():
            (self.folder / name).parent.mkdir(parents=True)
            self.file(name, text)
        self.assertEqual(self.check(self.folder), (1, [
            "runtime/api/a.cpp:1: src/include/ffddm comes after runtime/api",
            "runtime/new/b.cpp: its folder has no place in the order",
            "runtime/terms/cell.hpp:2: runtime/chart comes after runtime/terms"]))
