"""The documents' fields as typed columns, and a user's SQL expression over them.

An expression runs in a connection of its own, which holds those columns and can reach no file.
"""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ngramdb.errors import QueryError
from ngramdb.sql.duck import offline_connection
from ngramdb.store.documents import DocumentTable

LONGEST_EXPRESSION = 100_000

_SANDBOX = {"enable_external_access": False, "memory_limit": "1GB", "temp_directory": ""}
_TYPES = {
    "BIGINT": r"[+-]?\d+",
    "DOUBLE": r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?",
    "DATE": r"\d{4}-\d\d?-\d\d?",
    "TIMESTAMP": r"\d{4}-\d\d?-\d\d?([T ]\d.*)?",
    "BOOLEAN": "(?i)true|false",
}
"""A field has the first of these types that all its values are written as."""
_FIELDS_LISTED = 40


class Evaluated(NamedTuple):
    values: pa.Array
    """By row of the documents table."""
    fields: list[str]
    """Those that the expression names."""


def meeting(documents: DocumentTable, condition: str) -> tuple[NDArray[np.bool_], list[str]]:
    values, fields = evaluate(documents, condition, "--where")
    if not pa.types.is_boolean(values.type):
        raise QueryError(f"--where takes a condition, such as year >= 2000, and not: {condition}")
    return values.fill_null(False).to_numpy(zero_copy_only=False), fields


def evaluate(documents: DocumentTable, text: str, option: str) -> Evaluated:
    """`option` names the expression in errors. A field's bare name needs no quotes."""
    if len(text) > LONGEST_EXPRESSION:
        raise QueryError(f"{option} may have {LONGEST_EXPRESSION:,} characters at most.")
    known, fields = documents.field_names, list[str]()
    with offline_connection(**_SANDBOX) as connection:
        try:
            expression = duckdb.SQLExpression(_quoted(text) if text.lower() in known else text)
            named = sorted({name.lower() for name in _columns(connection, expression, option)})
            fields = [name for name in named if name in known]
            raw = {
                "row": np.arange(documents.size),
                **{f"f{i}": documents.field(name) for i, name in enumerate(fields)},
            }
            connection.register("raw", pa.table(raw))
            types = [_type_of(connection, f"f{i}") for i in range(len(fields))]
            columns = [f"f{i}::{types[i]} AS {_quoted(name)}" for i, name in enumerate(fields)]
            table = connection.sql(
                f"SELECT {', '.join(columns) or 'NULL'} FROM raw"
            ).to_arrow_table()
            result = connection.from_arrow(table).select(expression).to_arrow_table()
        except (duckdb.Error, UnicodeEncodeError, RecursionError) as error:
            raise QueryError(f"{option}: {_explain(error, documents, fields)}") from error
    if result.shape != (documents.size, 1):
        raise QueryError(
            f"{option} must give one value for each document, so it takes no aggregate."
        )
    return Evaluated(result.column(0).combine_chunks(), fields)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _columns(connection: duckdb.DuckDBPyConnection, expression: Any, option: str) -> Iterator[str]:
    serialised = connection.execute("SELECT json_serialize_sql(?)", [f"SELECT {expression}"])
    pending = [json.loads(serialised.fetchall()[0][0])]
    while pending:
        node = pending.pop()
        if isinstance(node, dict):
            if node.get("class") in ("SUBQUERY", "STAR", "WINDOW"):
                raise QueryError(f"{option} looks at one document at a time, so it takes no query.")
            yield from node.get("column_names", ())[:1]
        pending += (
            node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
        )


def _type_of(connection: duckdb.DuckDBPyConnection, column: str) -> str:
    any_value = f"SELECT 1 FROM raw WHERE {column} IS NOT NULL"
    if not connection.sql(f"{any_value} LIMIT 1").fetchall():
        return "VARCHAR"
    for kind, shape in _TYPES.items():
        misfit = f"NOT regexp_full_match({column}, ?) OR try_cast({column} AS {kind}) IS NULL"
        if not connection.execute(f"{any_value} AND ({misfit}) LIMIT 1", [shape]).fetchall():
            return kind
    return "VARCHAR"


def _explain(error: Exception, documents: DocumentTable, fields: list[str]) -> str:
    import pyarrow.compute as pc

    message = str(error).partition("\n")[0].partition(" Error: ")[2] or str(error)
    if "Referenced column" in message:
        listed = ", ".join(documents.field_names[:_FIELDS_LISTED])
        name = message.partition("Referenced column ")[2].partition(" not found")[0]
        return f"there is no field {name}. The fields are: {listed}. Text goes in 'single quotes'."
    for name in fields if "VARCHAR" in message or "convert string" in message else ():
        values = documents.field(name).drop_null()
        for kind, shape in ("number", _TYPES["DOUBLE"]), ("date", _TYPES["TIMESTAMP"]):
            fits = pc.match_substring_regex(values, f"^(?:{shape})$")
            if pc.any(fits).as_py() and not pc.all(fits).as_py():
                odd = values.filter(pc.invert(fits))[0].as_py()
                cast = f"try_cast({name} AS {'DOUBLE' if kind == 'number' else 'DATE'})"
                return (
                    f"{name} is not always a {kind}: one value is {odd!r}. Compare {cast} instead."
                )
    return message
