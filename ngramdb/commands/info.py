"""`ngramdb info` and `verify`."""

import typer

from ngramdb.commands.options import (
    DatabaseOption,
    FormatOption,
    LanguageOption,
    TableFormatOption,
    WhereOption,
    open_slice,
)
from ngramdb.runtime.csv_output import print_records
from ngramdb.runtime.terminal import print_json, print_table, printable, warn

DAMAGED = 1


def info(
    db: DatabaseOption = None,
    where: WhereOption = None,
    lang: LanguageOption = None,
    output: TableFormatOption = "text",
) -> None:
    """Describe a database: its size, domains and fingerprint."""
    with open_slice(db, lang, where) as database:
        facts = database.info()
    if output == "json":
        print_json(facts)
        return
    domains = facts.pop("domains")
    columns = ["domain", "tokens", "sentences", "documents"]
    if output == "csv":
        provenance = {"fingerprint": facts["fingerprint"]}
        records = ({"domain": name, **size, **provenance} for name, size in domains.items())
        print_records(records, output, columns)
        return
    for name, value in facts.items():
        if value is not None:
            shown = f"{value:,}" if isinstance(value, int) else printable(str(value))
            print(f"{name.replace('_', ' '):<20}{shown}")
    if domains:
        print()
        rows = [[name, *size.values()] for name, size in domains.items()]
        print_table(columns, rows)


def verify(
    db: DatabaseOption = None, lang: LanguageOption = None, output: FormatOption = "text"
) -> None:
    """Check every file against its checksum.

    Exits with 1 if any is damaged or missing.
    """
    from ngramdb.store.manifest import RESTORE
    from ngramdb.store.snapshot import find_damage, locate

    folder = locate(db, lang or "en")
    problems = find_damage(folder)
    for name, problem in problems:
        if output == "json":
            print_json({"file": name, "problem": problem})
        else:
            print(printable(f"{folder / name} {problem}"))
    if problems:
        warn(RESTORE)
        raise typer.Exit(DAMAGED)
    if output == "text":
        print(printable(f"{folder} is whole."))
