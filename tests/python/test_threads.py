"""The global lock, Ctrl-C and timeouts."""

import os
import signal
import subprocess
import sys
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor

from ffddm import Grammar, LimitError, Parser
from programs import BINARY, words

PIGEONS = range(14)
# Each of 14 pigeons has a hole of its own among 13: a search that takes hours to fail.
HARD = f"""(deftype t {' '.join(f'p{n}' for n in PIGEONS)})
(defword a (x) {' '.join(f'(differ <x p{n}> <x p{m}>)' for n in PIGEONS for m in range(n))})
""" + "".join(f"(defddmacro differ (a b) (<a> = h{n} <b> = h{m}))"
              for n in range(13) for m in range(13) if n != m)


class Threads(unittest.TestCase):
    def interrupt(self, work):
        """The signal comes from a Python thread, which can run only if the lock is free."""
        timer = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt) as caught:
            timer.start()
            work()
        timer.join()
        self.assertIsNone(caught.exception.__context__, "the work went on to its limit")

    def test_ctrl_c_ends_a_parse_and_the_parser_can_still_be_used(self):
        parser = Parser(Grammar.from_string(HARD + "(defword b (x))"))
        self.interrupt(lambda: parser.parse("a"))
        self.assertEqual(parser.parse("b").count, 1)

    def test_ctrl_c_ends_the_wait_for_a_sentence(self):
        sentences = Grammar.from_string(HARD).generate()
        self.interrupt(lambda: next(sentences))

    def test_each_kind_of_work_has_a_timeout(self):
        with self.assertRaisesRegex(LimitError, "compiling took more than"):
            Grammar.from_string(BINARY + "(defword a (x))" * 500_000, timeout=0.01)
        with self.assertRaisesRegex(LimitError, "parsing took more than"):
            Parser(Grammar.from_string(HARD), timeout=0.01).parse("a")
        with self.assertRaisesRegex(LimitError, "finding a sentence took more than"):
            next(Grammar.from_string(HARD).generate(timeout=0.01))

    def test_threads_may_share_a_grammar_or_a_parser(self):
        grammar = Grammar.from_string(BINARY)
        shared = Parser(grammar)
        sentences = [words(1 + n % 7) for n in range(70)]
        with ThreadPoolExecutor(4) as pool:
            for parse in (shared.parse, lambda sentence: Parser(grammar).parse(sentence)):
                self.assertEqual(list(pool.map(lambda each: len(list(parse(each))), sentences)),
                                 [1, 1, 2, 5, 14, 42, 132] * 10)

    def test_python_can_exit_while_other_threads_work(self):
        script = f"""if True:
            import ffddm, threading, time
            grammar = ffddm.Grammar.from_string({BINARY!r})
            def work(parser):
                while True:
                    parser.parse("a a a")
            threading.Thread(target=work, args=[ffddm.Parser(grammar)], daemon=True).start()
            sentences = grammar.generate()
            print(next(sentences))
            time.sleep(0.1)"""
        result = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
        self.assertEqual((result.returncode, result.stdout, result.stderr), (0, b"a\n", b""))
