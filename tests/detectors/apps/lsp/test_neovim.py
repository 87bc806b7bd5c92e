"""The language server, with the shipped rules, in a real editor."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.skipif(not shutil.which("nvim"), reason="needs Neovim on PATH")
def test_neovim_shows_a_diagnostic_applies_its_fix_and_adds_a_word(tmp_path):
    essay = tmp_path / "my essay.md"
    essay.write_text("🍣🍣 She **go** home.\n", encoding="utf-8")
    server = [sys.executable, "-c", "from ngramdb.cli import main; main()", "lsp"]
    folders = {f"XDG_{kind}_HOME": str(tmp_path / kind) for kind in ("CACHE", "DATA", "STATE")}
    script = Path(__file__).with_name("session.lua")
    subprocess.run(
        ["nvim", "--headless", "--clean", "-n", essay, "-S", script],
        cwd=tmp_path,
        env=os.environ | folders | {"SERVER": json.dumps(server)},
        stdin=subprocess.DEVNULL,
        check=True,
        timeout=900,
    )
    seen = json.loads((tmp_path / "seen.json").read_text(encoding="utf-8"))
    assert "failure" not in seen
    assert seen["marked"] == "go"
    assert "Counts: " in seen["message"]
    assert essay.read_text(encoding="utf-8") == "🍣🍣 She **goes** home.\n\nThey likes it.\n"
    own_words = Path(os.environ["XDG_CONFIG_HOME"], "ngramdb", "words.txt")
    assert own_words.read_text() == "They likes\n"
