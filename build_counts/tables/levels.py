"""Writing a level of a count-only database, in the format of `ngramdb.store.arrays.levels`."""

import heapq
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ngramdb.errors import InputError
from ngramdb.runtime import kernel
from ngramdb.store.arrays import BLOCK, ESCAPE, SYMBOL_BITS, Bytes, Integers, levels

_LONGEST_CODE = 14  # The decoding table then takes 64 kB.
_CHUNK = BLOCK << 14
_PADDING = bytes(8)


def write_level(
    file: BinaryIO, entries: Iterable[tuple[Integers, Integers]], shift: int, scratch: Path
) -> Integers:
    """Append batches of rising keys and their counts, and return the level's row of the layout."""
    level = np.zeros(levels.FIELDS, np.int64)
    level[levels.SHIFT] = shift
    with tempfile.TemporaryFile(dir=scratch) as spool:
        least = 1 << levels.WIDEST
        for keys, counts in entries:
            spool.write(np.column_stack([keys, counts]).tobytes())
            level[levels.ENTRIES] += len(keys)
            least = int(counts.min(initial=least, where=counts > 0))
            _check_width(max(keys.max(initial=0), counts.max(initial=0)))
        level[levels.LEAST] = least

        frequencies = np.zeros(ESCAPE + 1, np.int64)
        for _, numbers in _steps(spool, shift, least):
            frequencies += np.bincount(_symbols(_bit_lengths(numbers)), minlength=ESCAPE + 1)
        codes, lengths, table = _prefix_code(frequencies)
        level[levels.CODE_BITS] = len(table).bit_length() - 1
        level[levels.CODE_AT] = 8 * file.tell()
        file.write(table.astype("<u4").tobytes())

        level[levels.STREAM_AT] = stream_at = 8 * file.tell()
        blocks = [np.empty((0, 2), np.int64)]
        for keys, numbers in _steps(spool, shift, least):
            values, widths = _fields(numbers, codes, lengths)
            sizes = widths.sum(axis=1)
            offsets = 8 * file.tell() - stream_at + np.cumsum(sizes) - sizes
            blocks.append(np.column_stack([keys[::BLOCK], offsets[::BLOCK]]))
            file.write(_pack(values.ravel(), widths.ravel()).tobytes())

    directory = np.concatenate(blocks)
    record = _bit_lengths(directory.max(axis=0, initial=0))
    level[[levels.KEY_BITS, levels.OFFSET_BITS]] = record
    level[levels.DIRECTORY_AT] = 8 * file.tell()
    file.write(_pack(directory.ravel(), np.tile(record, len(directory))).tobytes() + _PADDING)
    file.flush()
    return level


def _check_width(largest: int) -> None:
    if largest >> levels.WIDEST:
        raise InputError(
            f"A count, or the number of n-grams times the number of words, is 2^{levels.WIDEST} "
            "or more, which is the limit. Import with a larger --min-count or a lower --max-order."
        )


def _steps(spool: BinaryIO, shift: int, least: int) -> Iterator[tuple[Integers, Integers]]:
    """Whole blocks of keys, and the three numbers that stand for each entry."""
    spool.seek(0)
    while chunk := spool.read(16 * _CHUNK):
        keys, counts = np.frombuffer(chunk, np.int64).reshape(-1, 2).T
        before = np.roll(keys, 1)
        before[::BLOCK] = keys[::BLOCK]
        parents = (keys >> shift) - (before >> shift)
        ranks = np.where(parents > 0, keys & ((1 << shift) - 1), keys - before)
        yield keys, np.column_stack([parents, ranks, np.maximum(counts - least + 1, 0)])


def _bit_lengths(numbers: Integers) -> Integers:
    return np.searchsorted(1 << np.arange(63), numbers, side="right")


def _symbols(bit_lengths: Integers) -> Integers:
    return bit_lengths[:, 0] << 12 | bit_lengths[:, 1] << 6 | bit_lengths[:, 2]


def _fields(numbers: Integers, codes: Integers, lengths: Integers) -> tuple[Integers, Integers]:
    """The values that make up each entry, and their widths in bits."""
    bit_lengths = _bit_lengths(numbers)
    symbols = _symbols(bit_lengths)
    values = np.column_stack([codes[symbols], numbers])
    return values, np.column_stack([lengths[symbols], np.maximum(bit_lengths - 1, 0)])


def _prefix_code(frequencies: Integers) -> tuple[Integers, Integers, Integers]:
    """The code of every symbol, its length, and the table that decodes it."""
    rarest = max(1, int(frequencies.sum()) >> _LONGEST_CODE)
    while True:
        weights = {int(s): int(frequencies[s]) for s in np.flatnonzero(frequencies >= rarest)}
        weights[ESCAPE] = max(rarest, int(frequencies[frequencies < rarest].sum()))
        tree = _huffman(weights)
        if (longest := max(length for _, length in tree.values())) <= _LONGEST_CODE:
            break
        rarest += rarest // 4 + 1
    code, length = tree[ESCAPE]
    codes = np.arange(ESCAPE + 1) << length | code
    lengths = np.full(ESCAPE + 1, length + SYMBOL_BITS)
    table = np.zeros(1 << longest, np.int64)
    for symbol, (code, length) in tree.items():
        codes[symbol], lengths[symbol] = code, length
        whole = length + sum(max((symbol >> at & 63) - 1, 0) for at in (0, 6, 12))
        table[code :: 1 << length] = symbol << 12 | length << 8 | whole
    return codes, lengths, table


def _huffman(weights: dict[int, int]) -> dict[int, tuple[int, int]]:
    """Each symbol's code, with its first bit lowest, and its length."""
    tree = dict.fromkeys(weights, (0, 0))
    heap = sorted((weight, [symbol]) for symbol, weight in weights.items())
    while len(heap) > 1:
        branches = heapq.heappop(heap), heapq.heappop(heap)
        for bit, (_, symbols) in enumerate(branches):
            for symbol in symbols:
                code, length = tree[symbol]
                tree[symbol] = code << 1 | bit, length + 1
        heapq.heappush(heap, (branches[0][0] + branches[1][0], branches[0][1] + branches[1][1]))
    return tree


@kernel
def _pack(values: Integers, widths: Integers) -> Bytes:
    """The lowest `width` bits of each value, end to end. No width may pass WIDEST."""
    packed = np.zeros((widths.sum() + 7) >> 3, np.uint8)
    at, pending, filled = 0, 0, 0
    for i in range(len(values)):
        pending |= (values[i] & ((1 << widths[i]) - 1)) << filled
        filled += widths[i]
        while filled >= 8:
            packed[at] = pending & 255
            at, pending, filled = at + 1, pending >> 8, filled - 8
    if filled:
        packed[at] = pending
    return packed
