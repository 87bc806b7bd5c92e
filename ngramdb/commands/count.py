"""`ngramdb count`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from ngramdb.commands.options import (
    DatabaseOption,
    DomainOption,
    EncodingOption,
    LanguageOption,
    TableFormatOption,
    open_for,
)
from ngramdb.errors import InputError, QueryError
from ngramdb.runtime.csv_output import print_records
from ngramdb.runtime.terminal import print_table, warn

if TYPE_CHECKING:
    from ngramdb.database import Database

_UNITS = ("occurrences", "sentences", "documents")


def count(
    queries: Annotated[list[str] | None, typer.Argument(metavar="QUERY")] = None,
    file: Annotated[
        str | None,
        typer.Option(metavar="QUERIES", help="Read a query from each line; - is standard input."),
    ] = None,
    db: DatabaseOption = None,
    domain: DomainOption = None,
    by_domain: Annotated[
        bool, typer.Option("--by-domain", help="Give each domain's rate per million tokens.")
    ] = False,
    lang: LanguageOption = None,
    encoding: EncodingOption = None,
    output: TableFormatOption = "text",
) -> None:
    """Count phrases, patterns and AND, OR, NOT and NEAR queries."""
    placed = [("", query) for query in queries or ()] + (_read(file, encoding) if file else [])
    if not placed and not file:
        raise InputError('Give a query, as in: ngramdb count "depends on", or a --file of them.')
    if by_domain and domain:
        raise InputError("--by-domain shows every domain. Leave out either it or --domain.")
    with open_for(" ".join(query for _, query in placed), db, lang) as database:
        if by_domain and not database.domains:
            raise InputError("This database has no domains. Leave out --by-domain.")
        records = []
        for place, query in placed:
            try:
                records.append(_record(database, query, domain, by_domain))
            except QueryError as error:
                raise QueryError(f"{place}{error}") from error
        if output != "text":
            print_records(records, output, ("query", "tokens", *_UNITS))
        else:
            (_print_rates if by_domain else _print_counts)(records)
            _explain_unknowns(database, records)


def _read(file: str, encoding: str | None) -> list[tuple[str, str]]:
    from ngramdb.text.decoding import read_text

    lines = enumerate(read_text(file, encoding).splitlines(), 1)
    return [(f"{file}, line {number}: ", line.strip()) for number, line in lines if line.strip()]


def _record(database: "Database", query: str, domain: str | None, split: bool) -> dict[str, Any]:
    found = database.count(query, domain)
    if found.hint:
        warn(f"{query}: {found.hint}")
    record = {name: getattr(found, name) for name in ("query", "tokens", *_UNITS)}
    record |= {"domain": domain, **database._provenance(found.tagger)}
    if split:
        record["domains"] = {name: _in_domain(database, query, name) for name in database.domains}
    return record


def _in_domain(database: "Database", query: str, domain: str) -> dict[str, Any]:
    """The rate is of occurrences or, for a query that has none, of sentences."""
    found, tokens = database.count(query, domain), database.domains[domain].tokens
    rated = found.sentences if found.occurrences is None else found.occurrences
    rate = rated * 1e6 / tokens if rated is not None and tokens else None
    return {**{unit: getattr(found, unit) for unit in _UNITS}, "per_million": rate}


def _print_counts(records: list[dict[str, Any]]) -> None:
    rows = [[r["query"], " · ".join(r["tokens"]), *(r[unit] for unit in _UNITS)] for r in records]
    print_table(["query", "tokens", *_UNITS], rows, right=(2, 3, 4))


def _print_rates(records: list[dict[str, Any]]) -> None:
    domains = list(records[0]["domains"]) if records else []
    rows = [[r["query"], *(r["domains"][name]["per_million"] for name in domains)] for r in records]
    print_table(["per million tokens", *domains], rows, right=range(1, len(domains) + 1))


def _explain_unknowns(database: "Database", records: list[dict[str, Any]]) -> None:
    longest = database.longest_phrase
    if longest is not None and any(r["occurrences"] is None for r in records):
        warn(
            f"- is unknown, not zero: this database has only the counts of phrases of up to "
            f"{longest} tokens that reached its cut-off. `ngramdb build` makes one that knows all."
        )
