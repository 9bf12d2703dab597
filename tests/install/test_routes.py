"""Installs ffddm by each route, outside the checkout, and parses there.

tools/test-install runs this once build/ is up to date.
"""

import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import manual
from compile_once import remember_build

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
SENTENCE = "He wanted to be a doctor."
# With the flags of build/, its objects serve again.
AS_IN_BUILD = "-DCMAKE_CXX_FLAGS=-O2 -DNDEBUG"
GRAMMAR = """(deftype sign agr) (deftype agr num)
(defrule clause (s -> np vp) (<s agr> = <np agr> <s agr> = <vp agr>))
(defword they (np) (<np agr num> = plural)) (defword slept (vp))"""

WITH_COMPILER = """#include <ffddm/compiler.hpp>
#include <iostream>
int main() {
  ffddm::Parser parser(ffddm::compile_text("S -> S S | 'a'").grammar);
  std::cout << parser.parse("a a a a").count();
}"""

# Of the nine pairs of values, three are in increasing order.
WITH_NETWORK = """#include <ffddm/network.hpp>
#include <iostream>
int main() {
  ffddm::Network network;
  network.add({network.add_choice_point(3), network.add_choice_point(3)},
              [](auto values) { return values[0] < values[1]; });
  std::cout << network.count();
}"""

IN_PYTHON = f"""import ffddm, importlib.metadata, pathlib, sys
assert pathlib.Path(ffddm.__file__).is_relative_to(sys.prefix)
assert (pathlib.Path(ffddm.__file__).parent / "py.typed").exists()
assert importlib.metadata.version("ffddm") == ffddm.__version__
print(ffddm.Parser(ffddm.Grammar.example("english")).parse({SENTENCE!r}).count)"""


class Routes(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cache = cls.enterClassContext(tempfile.TemporaryDirectory())
        remember_build(BUILD, cache)
        launcher = [sys.executable, str(Path(__file__).with_name("compile_once.py")), cache]
        cls.enterClassContext(
            mock.patch.dict(os.environ, CMAKE_CXX_COMPILER_LAUNCHER=";".join(launcher)))

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def sh(self, *command, cwd=None, env=None, **options):
        hidden = ("PYTHONPATH", "FFDDM_GRAMMAR")
        result = subprocess.run(
            command, cwd=cwd or self.folder, text=True, capture_output=True,
            env={k: v for k, v in os.environ.items() if k not in hidden} | (env or {}), **options)
        self.assertEqual(result.returncode, 0, f"{command}\n{result.stdout}{result.stderr}")
        return result.stdout

    def repository(self):
        """The URL of a new repository of the files as they are now."""
        copy = self.folder / "repository"
        shutil.copytree(ROOT, copy, ignore=lambda folder, names: [
            name for name in names if name in (".git", "node_modules", ".mypy_cache")
            or (Path(folder) == ROOT and name.startswith("build"))])
        for command in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "Copy"]):
            self.sh("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid",
                    *command, cwd=copy)
        return copy.as_uri()

    def build(self, source, *options):
        build = self.folder / f"build-{source.name}"
        self.sh("cmake", "-S", source, "-B", build, "-G", "Ninja", *options)
        self.sh("cmake", "--build", build)
        return build

    def project(self, name, commands):
        source = self.folder / name
        source.mkdir()
        (source / "CMakeLists.txt").write_text(
            f"cmake_minimum_required(VERSION 3.25)\nproject(user CXX)\n{commands}")
        (source / "main.cpp").write_text(WITH_COMPILER)
        return source

    def check_example(self, program, ffddmc):
        (self.folder / "g.ffddm").write_text(GRAMMAR)
        self.sh(ffddmc, "compile", "g.ffddm", "-o", "g.lcgrb")
        self.assertEqual(self.sh(program, "g.lcgrb", "they slept", "agr num"),
                         "parses: 1\nplural\n")
        self.assertNotIn("antlr", self.sh("readelf", "--dynamic", "--symbols", "--wide", program))

    def check_prefix(self, prefix):
        self.assertEqual(self.sh(prefix / "bin/ffddm-parse", "--count", SENTENCE),
                         f"1: {SENTENCE}\n")
        (self.folder / "mine.ffddm").write_text('(defword (hello hi) (greeting))')
        self.assertEqual(self.sh(prefix / "bin/ffddm-parse", "-g", "@english", "-g", "mine.ffddm",
                                 "--start", "greeting", "--count", "hi"), "1: hi\n")
        examples = prefix / "share/doc/ffddm/examples"
        self.sh(prefix / "bin/ffddmc", "test", examples / "japanese/japanese.ffddm",
                examples / "japanese/japanese.suite")
        commands = re.findall(r"^  ([a-z]+) ", self.sh(prefix / "bin/ffddmc", "--help"), re.M)
        self.assertIn("compile", commands)
        for program, *command in (["ffddm-parse"], *(["ffddmc", each] for each in commands)):
            page = self.sh("man", "-M", prefix / "share/man", "-".join([program, *command]))
            usage = self.sh(prefix / "bin" / program, *command, "--help")
            for option in re.findall(r"^  (?:-\w,)?(--[a-z-]+)", usage, re.M):
                self.assertIn(option, page)

        found = f"-DCMAKE_PREFIX_PATH={prefix}"
        copy = shutil.copytree(examples, self.folder / "examples")
        manual.replay(self, manual.sessions("start.md", "## Someone who embeds it")[:1]
                      + manual.sessions("start.md", "### In C++"), copy,
                      os.environ | {"PATH": f"{prefix / 'bin'}:{os.environ['PATH']}"})
        self.check_example(copy / "cpp/build/read_feature", prefix / "bin/ffddmc")
        source = self.project("user", """find_package(ffddm 0.1 REQUIRED)
            add_executable(user main.cpp)
            target_link_libraries(user ffddm::compiler)
            foreach(library network runtime)
              add_executable(${library} network.cpp)
              target_link_libraries(${library} ffddm::${library})
            endforeach()""")
        (source / "network.cpp").write_text(WITH_NETWORK)
        build = self.build(source, found)
        self.assertEqual(self.sh(build / "user"), "5")
        self.assertEqual([self.sh(build / "network"), self.sh(build / "runtime")], ["3", "3"])

    def check_pip(self, requirement):
        self.sh(sys.executable, "-m", "venv", "venv")
        self.sh("venv/bin/pip", "install", "--no-index", "--no-cache-dir", requirement)
        self.assertEqual(self.sh("venv/bin/python", "-c", IN_PYTHON), "1\n")

    def test_a_prefix_which_can_be_moved(self):
        self.sh("cmake", "--install", BUILD, "--prefix", "first")
        prefix = (self.folder / "first").rename(self.folder / "moved here")
        self.check_prefix(prefix)
        for header in (prefix / "include/ffddm").iterdir():
            self.sh("g++", "-std=c++20", "-fsyntax-only", "-I", prefix / "include", "-xc++", "-",
                    input=f"#include <ffddm/{header.name}>")

    def test_a_debian_package(self):
        self.sh("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        [package] = self.folder.glob("ffddm_0.*.deb")
        self.assertIn("Inst ffddm",
                      self.sh("apt-get", "install", "--simulate", "--reinstall", package))
        self.sh("dpkg-deb", "--extract", package, "root")
        self.check_prefix(self.folder / "root/usr")

        # Each library that CMake found, or that a program loads, is from a package depended on.
        cache = (self.folder / "build-user/CMakeCache.txt").read_text()
        files = re.findall(r"^FFDDM_LIBRARY_.*:FILEPATH=(.*)", cache, re.M)
        self.assertEqual(len(files), 6)
        loaded = self.sh("readelf", "-d", "root/usr/bin/ffddmc", "root/usr/bin/ffddm-parse")
        needed = re.findall(r"NEEDED.*\[(.*)\]", loaded)
        self.assertEqual({name for name in needed if not name.startswith("ld-")}, {"libc.so.6"},
                         "each shared library slows every start")
        files += [f"*-linux-gnu/{name}" for name in needed]
        owners = {self.sh("dpkg", "--search", file).split(":")[0] for file in files}
        depends = self.sh("dpkg-deb", "--field", package, "Depends")
        self.assertEqual({each.split()[0] for each in depends.split(",")}, owners)

    def test_fetch_content_from_a_git_url(self):
        source = self.project("user", f"""include(FetchContent)
            FetchContent_Declare(ffddm GIT_REPOSITORY {self.repository()} GIT_TAG main)
            FetchContent_MakeAvailable(ffddm)
            add_subdirectory(${{ffddm_SOURCE_DIR}}/examples/cpp example)
            add_executable(user main.cpp)
            target_link_libraries(user ffddm::compiler)""")
        build = self.build(source, AS_IN_BUILD)
        self.assertEqual(self.sh(build / "user"), "5")
        self.check_example(build / "example/read_feature", BUILD / "bin/ffddmc")
        self.assertEqual(list(build.glob("**/bin/ffddm*")), [], "only what is used is built")

    def test_a_wheel_made_from_the_source_archive(self):
        name = self.sh(sys.executable, "-Bc", "import build_backend, sys; "
                       "print(build_backend.build_sdist(sys.argv[1]))", self.folder,
                       cwd=ROOT / "python").strip()
        with tarfile.open(self.folder / name) as archive:
            info = archive.extractfile(f"{name.removesuffix('.tar.gz')}/PKG-INFO").read()
        version = re.match(rb"Metadata-Version: (\d+)\.(\d+)\n", info)
        self.assertGreaterEqual(tuple(map(int, version.groups())), (2, 2))
        self.sh(sys.executable, "-m", "pip", "wheel", "--no-index", "--no-cache-dir", name)
        [wheel] = self.folder.glob("ffddm-*.whl")
        self.check_pip(wheel)

    def test_an_editable_install_from_a_git_url_follows_its_checkout(self):
        self.sh(sys.executable, "-m", "venv", "venv")
        self.sh("venv/bin/pip", "install", "--no-index", "-e", f"git+{self.repository()}#egg=ffddm")
        with (self.folder / "venv/src/ffddm/python/ffddm/__init__.py").open("a") as module:
            module.write("EDITED = 'yes'\n")
        self.assertEqual(self.sh("venv/bin/python", "-c", f"""import ffddm
print(ffddm.EDITED, ffddm.Parser(ffddm.Grammar.example("english")).parse({SENTENCE!r}).count)"""),
                         "yes 1\n")
