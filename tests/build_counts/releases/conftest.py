import itertools

import pytest

import ngramdb


@pytest.fixture
def imported(run, tmp_path):
    """Import some paths, or files given as {name: text}, and open the result."""
    opened, numbers = [], itertools.count()

    def import_and_open(source, release, *options):
        folder = tmp_path / f"import-{next(numbers)}"
        if isinstance(source, dict):
            for name, content in source.items():
                path = folder / "files" / name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content.encode() if isinstance(content, str) else content)
            source = [folder / "files"]
        outcome = run("import", *source, "--db", folder / "db", "--format", release, *options)
        assert outcome.status == 0, outcome.err
        opened.append(ngramdb.open(folder / "db"))
        return opened[-1]

    yield import_and_open
    for database in opened:
        database.close()


@pytest.fixture
def exported(run, tmp_path):
    numbers = itertools.count()

    def export(database, release, *options, suffix=""):
        path = tmp_path / f"export-{next(numbers)}{suffix}"
        outcome = run("export", path, "--db", database.path, "--format", release, *options)
        assert outcome.status == 0, outcome.err
        return path

    return export
