"""Counts as the text files of SRILM and of Web 1T."""

import contextlib
from collections.abc import Iterable
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from build_counts.releases.formats.arpa import UNKNOWN_WORD
from build_counts.releases.formats.lines import compressed_by_suffix, join_lines
from build_counts.releases.scanning import Batch
from ngramdb.text import MARKERS

WEB1T_LINES_A_FILE = 10_000_000

_CAPITALISED = pa.array([*MARKERS, UNKNOWN_WORD])


def write_srilm(path: Path, batches: Iterable[Batch]) -> None:
    with compressed_by_suffix(path) as file:
        for batch in batches:
            file.write(join_lines([batch.phrases(), batch.occurrences]))


def write_web1t(folder: Path, batches: Iterable[Batch]) -> None:
    unigrams = [pa.table({"word": pa.array([], pa.string()), "count": pa.array([], pa.int64())})]
    orders: dict[int, _Web1tOrder] = {}
    with contextlib.ExitStack() as files:
        for batch in batches:
            phrases = batch._replace(words=list(map(_capitalise_markers, batch.words))).phrases()
            if (n := len(batch.words)) == 1:
                unigrams.append(pa.table({"word": phrases, "count": batch.occurrences}))
                continue
            if n not in orders:
                orders[n] = _Web1tOrder(folder / f"{n}gms", n)
                files.callback(orders[n].close)
            orders[n].write(phrases, batch.occurrences)
    _write_vocabulary(folder / "1gms", pa.concat_tables(unigrams))


def _capitalise_markers(words: pa.Array) -> pa.Array:
    return pc.if_else(pc.is_in(words, _CAPITALISED), pc.ascii_upper(words), words)


def _write_vocabulary(folder: Path, unigrams: pa.Table) -> None:
    folder.mkdir()
    for name, order in ("vocab", ("word", "ascending")), ("vocab_cs", ("count", "descending")):
        with compressed_by_suffix(folder / f"{name}.gz") as file:
            for batch in unigrams.sort_by([order]).to_batches():
                file.write(join_lines(batch.columns))
    (folder / "total").write_text(f"{pc.sum(unigrams['count']).as_py() or 0}\n")


class _Web1tOrder:
    """Numbered files, and an index of the first n-gram in each."""

    def __init__(self, folder: Path, order: int) -> None:
        folder.mkdir()
        self._folder, self._stem = folder, f"{order}gm"
        self._lines = 0
        self._open = contextlib.ExitStack()
        self.close = self._open.close

    def write(self, phrases: pa.Array, counts: pa.Array) -> None:
        while len(phrases):
            number, used = divmod(self._lines, WEB1T_LINES_A_FILE)
            if not used:
                self.close()
                name = f"{self._stem}-{number:04}.gz"
                self._file = self._open.enter_context(compressed_by_suffix(self._folder / name))
                with (self._folder / f"{self._stem}.idx").open("a", encoding="utf-8") as index:
                    index.write(f"{name}\t{phrases[0].as_py()}\n")
            room = min(len(phrases), WEB1T_LINES_A_FILE - used)
            self._file.write(join_lines([phrases[:room], counts[:room]]))
            phrases, counts = phrases[room:], counts[room:]
            self._lines += room
