"""Results that show as a table in a notebook, and turn into a data frame."""

import dataclasses
import html
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from ngramdb.counts import Match
from ngramdb.errors import NgramdbError
from ngramdb.runtime.terminal import cell

if TYPE_CHECKING:
    import pyarrow as pa

Row = TypeVar("Row")

_ROWS_SHOWN = 50


def _columns_of(kind: Any) -> tuple[str, ...]:
    if dataclasses.is_dataclass(kind):
        return tuple(field.name for field in dataclasses.fields(kind))
    return ("phrase", "occurrences", "tokens") if kind is Match else kind._fields


class Table(Sequence[Row]):
    columns: tuple[str, ...]

    def to_dicts(self) -> list[dict[str, Any]]:
        return [{name: _plain(getattr(row, name)) for name in self.columns} for row in self]

    def to_arrow(self) -> "pa.Table":
        import pyarrow as pa

        return pa.table(self._by_column())

    def to_pandas(self) -> Any:
        try:
            import pandas
        except ImportError as error:
            raise NgramdbError("A data frame needs pandas: pip install pandas") from error
        return pandas.DataFrame(self._by_column())

    def _by_column(self) -> Mapping[str, list[Any]]:
        return {name: [_plain(getattr(row, name)) for row in self] for name in self.columns}

    def _repr_html_(self) -> str:
        def line(tag: str, values: Iterable[Any]) -> str:
            cells = (f"<{tag}>{html.escape(cell(value))}</{tag}>" for value in values)
            return f"<tr>{''.join(cells)}</tr>"

        shown = self[:_ROWS_SHOWN]
        body = "".join(line("td", (getattr(row, name) for name in self.columns)) for row in shown)
        rest = f"<p>The first {len(shown)} of {len(self):,} rows</p>" * (len(self) > len(shown))
        # Jupyter would take the text between two dollar signs for a formula.
        table = '<table class="tex2jax_ignore mathjax_ignore">'
        return (
            f"{table}<thead>{line('th', self.columns)}</thead><tbody>{body}</tbody></table>{rest}"
        )


class Rows(list[Row], Table[Row]):
    def __init__(self, kind: type[Row], rows: Iterable[Row] = ()) -> None:
        super().__init__(rows)
        self.columns = _columns_of(kind)


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [item._asdict() if hasattr(item, "_asdict") else item for item in value]
    return value
