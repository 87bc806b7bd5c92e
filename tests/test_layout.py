"""The shape of the source. The order of its folders is held by import-linter, in pyproject.toml."""

import ast
import subprocess
import sys

import pytest

from tests.conftest import ROOT

MOST_LOOSE_MODULES = 12


def imports_in(path):
    nodes = ast.walk(ast.parse(path.read_bytes()))
    return [(n.module, a.name) for n in nodes if isinstance(n, ast.ImportFrom) for a in n.names]


def test_no_folder_is_crowded():
    tops = "ngramdb", "build_counts", "detectors", "benchmarks", "scripts", "tests"
    folders = [path.parent for top in tops for path in (ROOT / top).rglob("*.py")]
    assert {folder for folder in folders if folders.count(folder) > MOST_LOOSE_MODULES} == set()


@pytest.mark.parametrize("package", ["build_counts", "detectors"])
def test_the_other_packages_use_only_what_the_folders_of_ngramdb_offer(package):
    def is_offered(module, name):
        folder = ROOT.joinpath(*module.split("."))
        if not folder.is_dir():
            return module.count(".") == 1  # a loose module, such as `errors`
        if module != "ngramdb" and (folder / f"{name}.py").exists():
            return (module, name) in imports_in(folder / "__init__.py")
        return True  # mypy refuses a name that the folder lacks.

    private = [
        f"{path.relative_to(ROOT)}: {module}.{name}"
        for path in (ROOT / package).rglob("*.py")
        for module, name in imports_in(path)
        if module.startswith("ngramdb") and not is_offered(module, name)
    ]
    assert private == []


def test_listing_the_commands_loads_no_heavy_library():
    program = "import sys; from ngramdb import cli; cli.run(['--help']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "detectors.apps.commands.check" in loaded
    assert not {"numba", "pyarrow", "duckdb", "spacy"} & set(loaded)


CHECKING = """
import sys
from ngramdb import cli

for arguments in {runs!r}:
    assert cli.run(["check", *arguments]) in (0, 1)
print(*sys.modules, file=sys.stderr)
"""


def test_checking_a_text_imports_nothing_of_training():
    pytest.importorskip("fugashi")
    english, japanese = str(ROOT / "examples/essay.txt"), str(ROOT / "examples/essay-ja.txt")
    older = str(ROOT / "tests/detectors/training/english/version-1.npz")
    runs = [[english], [english, "--method", "paper"], [english, "--model", older], [japanese]]
    program = [sys.executable, "-c", CHECKING.format(runs=runs)]
    loaded = subprocess.run(program, capture_output=True, text=True, check=True).stderr.split()
    assert {"detectors.english.paper.tagged", "detectors.japanese.particles"} <= set(loaded)
    assert [name for name in loaded if name.startswith("detectors.training")] == []
