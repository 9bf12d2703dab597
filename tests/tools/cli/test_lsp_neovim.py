"""Neovim, set up by the manual's own lines, works with the language server and the highlighting."""

import json
import os
import re
import shutil
import subprocess
import unittest

from programs import AGREEMENT, BIN, ENVIRONMENT, ROOT, ProgramTest

SESSION = """
local seen = {}
local function wait_for(count)
  assert(vim.wait(120000, function() return #vim.diagnostic.get(0) == count end, 5))
end
local function ask(method, line, character, more)
  local params = vim.tbl_extend("force", more or {}, {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = { line = line, character = character },
  })
  local replies = vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 120000)
  return select(2, next(replies)).result
end
local function groups(line, words)
  local text = vim.fn.getline(line)
  return vim.tbl_map(function(word)
    return vim.fn.synIDattr(vim.fn.synID(line, text:find(word, 1, true), 1), "name")
  end, words)
end

vim.cmd("edit my\\\\ words.ffddm")
wait_for(1)
local found = vim.diagnostic.get(0)[1]
seen.marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
vim.api.nvim_buf_set_text(0, found.lnum, found.col, found.lnum, found.end_col, { "not3s" })
wait_for(0)
seen.ffddm = groups(1, { "defword", "𝒜", "not3s", "agr", "; c" })
vim.lsp.util.apply_workspace_edit(ask("rename", 0, 19, { newName = "other" }), "utf-16")
vim.cmd("wall | edit g.suite")
wait_for(1)
seen.failure = vim.diagnostic.get(0)[1].message
seen.suite = groups(1, { "1" })
vim.cmd("edit t.tdl")
seen.tdl = groups(1, { "a", "F", "#x", '"s"' })
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
"""


@unittest.skipUnless(shutil.which("nvim"), "Neovim is not installed")
class NeovimTest(ProgramTest):
    def test_a_session_of_mending_renaming_and_testing(self):
        lines = re.search("```lua\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.S)[1]
        self.file("init.lua", lines.replace("/usr/share/ffddm", str(ROOT / "editors")))
        self.file("session.lua", SESSION)
        self.file("g.ffddm", AGREEMENT + '(include "my words.ffddm")\n')
        self.file("my words.ffddm", "(defword 𝒜 (vp) (not3z <vp agr>)) ; c\r\n")
        self.file("g.suite", "1: he walks\nhe walk\n")
        self.file("t.tdl", 'a := b & [ F #x & "s" ].\n')
        settings = {f"XDG_{kind}_HOME": str(self.folder)
                    for kind in ("CACHE", "DATA", "STATE", "CONFIG")}
        settings["PATH"] = f"{BIN}:{os.environ['PATH']}"
        done = subprocess.run(
            ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua",
             "-c", "luafile session.lua", "-c", "qall!"], cwd=self.folder, text=True, timeout=600,
            stdin=subprocess.DEVNULL, capture_output=True, env=ENVIRONMENT | settings)
        self.assertTrue((self.folder / "seen.json").exists(), done.stderr)
        seen = json.loads((self.folder / "seen.json").read_text())
        self.assertRegex(seen.pop("failure"), "(?s)expected at least 1, found 0: he walk.*other")
        self.assertEqual(seen, {
            "marked": "not3z", "suite": ["ffddmsuiteCount"],
            "ffddm": ["ffddmForm", "ffddmName", "ffddmCall", "ffddmPath", "ffddmComment"],
            "tdl": ["tdlName", "tdlFeature", "tdlTag", "tdlString"]})
        self.assertEqual((self.folder / "my words.ffddm").read_bytes().decode(),
                         "(defword 𝒜 (vp) (other <vp agr>)) ; c\r\n")
        self.assertNotIn("not3s", (self.folder / "g.ffddm").read_text())
