"""`ngramdb count`."""

import itertools
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ngramdb.commands.options import (
    DatabaseOption,
    DomainOption,
    EncodingOption,
    LanguageOption,
    TableFormatOption,
    WhereOption,
    named,
    open_for,
)
from ngramdb.errors import InputError, QueryError
from ngramdb.runtime.csv_output import print_records
from ngramdb.runtime.terminal import bar, one_line, print_table, warn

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
    where: WhereOption = None,
    by: Annotated[
        str | None,
        typer.Option(metavar="FIELD", help="Give a row for each value of a field, such as year."),
    ] = None,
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
    if by_domain and (domain or by):
        raise InputError("--by-domain shows every domain. Leave out it, or --domain and --by.")
    with open_for(" ".join(query for _, query in placed), db, lang, where) as database:
        if by_domain and not database.domains:
            raise InputError("This database has no domains. Leave out --by-domain.")
        records = []
        for place, query in placed:
            try:
                record = _record(database, query, domain, by_domain)
                groups = database.count_by(query, by, domain).to_dicts() if by else [{}]
                records += [record | group for group in groups]
            except QueryError as error:
                raise QueryError(f"{place}{error}") from error
        if output != "text":
            print_records(records, output, ("query", "tokens", *_UNITS))
        elif by:
            _print_groups(records, by)
        else:
            (_print_rates if by_domain else _print_counts)(records)
            _explain_unknowns(database, records)


def _read(file: str, encoding: str | None) -> list[tuple[str, str]]:
    from ngramdb.text.decoding import read_text

    lines = enumerate(read_text(file, encoding).splitlines(), 1)
    return [(f"{file}, line {number}: ", line.strip()) for number, line in lines if line.strip()]


def _record(
    database: "Database", query: str, domain: list[str] | None, split: bool
) -> dict[str, Any]:
    found = database.count(query, domain)
    if found.hint:
        warn(f"{query}: {found.hint}")
    record = {name: getattr(found, name) for name in ("query", "tokens", *_UNITS)}
    record |= {"domain": named(domain), **database._provenance(found.tagger, query)}
    if split:
        record["domains"] = {name: _in_domain(database, query, name) for name in database.domains}
    return record


def _in_domain(database: "Database", query: str, domain: str) -> dict[str, Any]:
    """The rate is of occurrences or, for a query that has none, of sentences."""
    from ngramdb.questions.groups import domain_group

    group = domain_group(database._querier, query, domain)
    return {name: getattr(group, name) for name in (*_UNITS, "per_million")}


def _print_counts(records: list[dict[str, Any]]) -> None:
    rows = [[r["query"], " · ".join(r["tokens"]), *(r[unit] for unit in _UNITS)] for r in records]
    print_table(["query", "tokens", *_UNITS], rows, right=(2, 3, 4))


def _print_rates(records: list[dict[str, Any]]) -> None:
    domains = list(records[0]["domains"]) if records else []
    rows = [[r["query"], *(r["domains"][name]["per_million"] for name in domains)] for r in records]
    print_table(["per million tokens", *domains], rows, right=range(1, len(domains) + 1))


def _print_groups(records: list[dict[str, Any]], field: str) -> None:
    """The bars of all the queries have one scale."""
    highest = max((record["per_million"] or 0 for record in records), default=0) or 1
    for number, (query, own) in enumerate(itertools.groupby(records, lambda r: r["query"])):
        rows = [
            [
                _shown(r["value"]),
                *(r[unit] for unit in _UNITS),
                r["per_million"],
                bar((r["per_million"] or 0) / highest),
            ]
            for r in own
        ]
        print("\n" * bool(number) + one_line(query))
        print_table([field, *_UNITS, "per million", ""], rows, right=(1, 2, 3, 4))


def _shown(value: object) -> str:
    """A year takes no comma."""
    return "(none)" if value is None else str(value)


def _explain_unknowns(database: "Database", records: list[dict[str, Any]]) -> None:
    longest = database.longest_phrase
    if longest is not None and any(r["occurrences"] is None for r in records):
        warn(
            f"- is unknown, not zero: this database has only the counts of phrases of up to "
            f"{longest} tokens that reached its cut-off. `ngramdb build` makes one that knows all."
        )
