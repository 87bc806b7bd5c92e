"""The second stage: each part of the documents table becomes a shard of token ids."""

import hashlib
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from build_counts.settings import Making
from build_counts.sources.formats.annotation import read_annotation
from build_counts.steps.documents import PART_BYTES
from build_counts.steps.tokenising.runs import RUNS_SCHEMA, count_runs
from build_counts.steps.tokenising.spellings import count_spellings, save_spellings
from build_counts.steps.tokenising.tagging import Overlay, write_tags
from ngramdb.grammar import Tagged, load_grammar
from ngramdb.store.arrays import Packed, bits_for, map_array, write_array, write_packed
from ngramdb.store.index import Segment
from ngramdb.store.words import Words
from ngramdb.text import JAPANESE_SCRIPT, Encoded, Token, load_language, sure_boundary

_DIGEST_MODULUS = 1 << 256

_LONGEST_PIECE = PART_BYTES
# A space that ends no sentence, and that no rule of the tokeniser looks across.
_BETWEEN_WORDS = re.compile(r"(?<=[^\W_])[ \n](?=[^\W_]+[ \n][^\W_])")


class Chunk(NamedTuple):
    words: Words
    ids: Packed
    entries: int


class Shard(NamedTuple):
    """Documents in order, as token ids. Each chunk has a sorted vocabulary of its own."""

    chunks: list[Chunk]
    sentences: NDArray[np.int64]
    """How many each document has."""
    domains: list[str]
    document_domains: NDArray[np.uint16]

    @classmethod
    def open(cls, folder: Path, chunks: list[int], domains: list[str]) -> "Shard":
        """`chunks` says how many entries each has."""

        def read(name: str, dtype: type) -> NDArray[Any]:
            return map_array(folder / name, dtype)

        def chunk(number: int, entries: int) -> Chunk:
            words = Words(read(f"{number}-words", np.uint8), read(f"{number}-offsets", np.int64))
            ids = Packed(read(f"{number}-ids", np.uint8), bits_for(words.size))
            return Chunk(words, ids, entries)

        opened = list(itertools.starmap(chunk, enumerate(chunks)))
        return cls(opened, read("sentences", np.int64), domains, read("domains", np.uint16))

    @classmethod
    def of_segment(cls, segment: Segment) -> "Shard":
        """So that small segments can be joined without tokenising them again."""
        segment.paging.expect_scan()
        sentences = np.zeros(segment.record.documents, np.int64)
        domains = np.zeros(segment.record.documents, np.uint16)
        sentences[segment.document_rows] = np.diff(segment.layout.first_sentences())
        domains[segment.document_rows] = segment.layout.domains
        chunk = Chunk(segment.vocabulary.words, segment.array.tokens, segment.record.entries)
        return cls([chunk], sentences, segment.record.domains, domains)


class _Piece(NamedTuple):
    document: int
    text: str
    continues: bool = False
    """Whether its first sentence began in the piece before."""
    goes_on: bool = False
    start: int = 0


def tokenise(
    folder: Path, part: Path, language: str, tokenizer: str, making: Making
) -> dict[str, Any]:
    columns = ["domain", "text", "lines", *["tags"] * making.tags]
    table = pq.ParquetFile(part).read(columns, use_threads=False)
    texts, lines = table["text"].to_pylist(), table["lines"].to_pylist()
    given = table["tags"].to_pylist() if "tags" in table.column_names else [None] * len(texts)
    names = table["domain"].combine_chunks().dictionary_encode()
    domains, document_domains = names.dictionary.to_pylist(), names.indices.to_numpy()
    del table
    entries, sentences = np.zeros((2, len(texts)), np.int64)
    runs, spellings, words, chunks = [], [], [], []
    for number, pieces in enumerate(_batches(texts, lines)):
        owners = np.array([piece.document for piece in pieces])
        encoded = load_language(language, tokenizer).encode(
            [p.text for p in pieces], [lines[i] for i in owners]
        )
        spellings.append(count_spellings(encoded))
        vocabulary, ids = _sorted_vocabulary(spellings[-1]["word"], encoded.ids)
        if making.tables:
            runs += count_runs(vocabulary, ids, encoded, document_domains[owners], domains)
        starts = np.flatnonzero(encoded.ids == 0)
        sentences[owners] += np.diff(starts.searchsorted(np.cumsum(encoded.lengths)), prepend=0)
        entries[owners] += encoded.lengths
        if pieces[0].continues:  # Drop the markers on both sides of the cut.
            sentences[owners[0]] -= 1
            entries[owners[0]] -= 2
        own = slice(pieces[0].continues, len(ids) - pieces[-1].goes_on)
        kept = ids[own]
        if making.tags:
            readings, numbers = _tag(encoded, pieces, lines, given, language, tokenizer)
            write_tags(folder, number, kept, vocabulary.size, Tagged(readings, numbers[own]))
        write_array(folder / f"{number}-words", vocabulary.text)
        write_array(folder / f"{number}-offsets", vocabulary.offsets)
        write_packed(folder / f"{number}-ids", kept, bits_for(vocabulary.size))
        chunks.append(len(kept))
        words.append(vocabulary.size)
        del encoded  # Two batches' strings would be the peak.
    save_spellings(folder, spellings if making.tables else [])
    write_array(folder / "sentences", sentences)
    write_array(folder / "domains", document_domains.astype(np.uint16))
    pq.write_table(
        pa.Table.from_batches(runs, RUNS_SCHEMA),
        folder / "runs.parquet",
        compression="none",
        use_dictionary=["domain"],
    )
    sizes = [np.bincount(document_domains, w) for w in (entries - 2 * sentences, sentences, None)]
    return {
        "chunks": chunks,
        "japanese": np.mean([bool(JAPANESE_SCRIPT.search(text, 0, 100)) for text in texts[:500]]),
        "words": sum(words),
        "entries": int(entries.sum()),
        "sizes": dict(zip(domains, np.array(sizes, np.int64).T.tolist(), strict=True)),
        "digest": summed(map(_text_hash, texts, lines, names.to_pylist())),
        "tags_digest": _tags_digest(texts, given),
    }


def _tag(
    encoded: Encoded,
    pieces: Sequence[_Piece],
    lines: Sequence[bool],
    given: Sequence[str | None],
    code: str,
    tokenizer: str,
) -> Tagged:
    grammar, language = load_grammar(code), load_language(code, tokenizer)
    overlay = Overlay(grammar.tag(encoded), grammar, language)
    for piece, entry in zip(
        pieces, (np.cumsum(encoded.lengths) - encoded.lengths).tolist(), strict=True
    ):
        if annotation := given[piece.document]:
            sentences = language.sentences(piece.text, lines=lines[piece.document])
            overlay.apply(_entries(sentences, entry, piece.start), *read_annotation(annotation))
    return overlay.tagged


def _entries(sentences: list[list[Token]], entry: int, shift: int) -> Iterator[tuple[int, Token]]:
    """Each token with its entry, and with its place in the whole document."""
    for sentence in sentences:
        moved = (
            token._replace(start=token.start + shift, end=token.end + shift) for token in sentence
        )
        yield from enumerate(moved, entry + 1)
        entry += len(sentence) + 2


def _batches(texts: Sequence[str], lines: Sequence[bool]) -> Iterator[list[_Piece]]:
    """A document too long to tokenise at once is cut, and each piece is a batch of its own."""
    batch: list[_Piece] = []
    for document, text in enumerate(texts):
        if len(text) <= _LONGEST_PIECE:
            batch.append(_Piece(document, text))
            continue
        if batch:
            yield batch
            batch = []
        start, continues = 0, False
        while start < len(text):
            end, goes_on = _next_cut(text, start + _LONGEST_PIECE, lines[document])
            yield [_Piece(document, text[start:end], continues, goes_on, start)]
            start, continues = end, goes_on
    if batch:
        yield batch


def _next_cut(text: str, place: int, lines: bool) -> tuple[int, bool]:
    """The first safe cut after a place, and whether it is inside a sentence."""
    boundary = sure_boundary(lines)
    for reach in range(place, len(text), _LONGEST_PIECE // 4):
        limit = reach + _LONGEST_PIECE // 4
        if found := boundary.search(text, reach, limit):
            return found.end(), False
        for found in _BETWEEN_WORDS.finditer(text, reach, limit):
            if _is_content_word(text, found.end()):
                return found.end(), True
    return len(text), False


def _is_content_word(text: str, start: int) -> bool:
    """A cut before a function word would split a run."""
    (first, *_), *_ = load_language("en").sentences(text[start : start + 50])
    return not first.functional


def _sorted_vocabulary(
    forms: pa.StringArray, ids: NDArray[np.uint32]
) -> tuple[Words, NDArray[np.uint32]]:
    distinct = forms.dictionary_encode()
    order = pc.array_sort_indices(distinct.dictionary)
    places = np.empty(len(order), np.uint32)
    places[order.to_numpy()] = np.arange(len(order))
    words = Words.from_arrow(distinct.dictionary.take(order))
    return words, places[distinct.indices.to_numpy()].take(ids)


def summed(digests: Iterable[str]) -> str:
    """A sum of hashes, so that neither the documents' order nor their grouping matters."""
    return f"{sum(int(digest or '0', 16) for digest in digests) % _DIGEST_MODULUS:064x}"


def _text_hash(text: str, by_line: bool, domain: str) -> str:
    text = text.strip()
    digest = hashlib.sha256(f"{domain}\0{by_line and chr(10) in text:d}".encode())
    digest.update(text.encode())
    return digest.hexdigest()


def _tags_digest(texts: Sequence[str], given: Sequence[str | None]) -> str:
    """Of the documents that brought tags of their own."""
    tagged = (f"{text}\0{tags}".encode() for text, tags in zip(texts, given, strict=True) if tags)
    return summed(hashlib.sha256(each).hexdigest() for each in tagged)
