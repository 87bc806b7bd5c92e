"""Compiling and caching, with and without Numba's private short cut."""

import sys

import pytest

from ngramdb.runtime import jit


@pytest.mark.parametrize("private", [True, False])
def test_only_a_first_run_compiles_and_says_so(tmp_path, monkeypatch, capsys, private):
    if not private:
        monkeypatch.setitem(sys.modules, "numba.core.runtime", None)
    source = tmp_path / "doubling.py"
    source.write_text("def double(x):\n    return 2 * x\n")
    kernels = []
    for _ in range(2):
        names = {"__name__": "ngramdb.runtime.jit"}
        exec(compile(source.read_text(), source, "exec"), names)
        kernels.append(jit.kernel(names["double"]))
    monkeypatch.undo()
    for double, compiles in zip(kernels, [True, False], strict=True):
        monkeypatch.setattr(jit._announcer, "done", False)
        assert ("load_overload" in vars(double._cache)) == private
        assert double(21) == 42
        assert ("is compiling" in capsys.readouterr().err) == compiles
