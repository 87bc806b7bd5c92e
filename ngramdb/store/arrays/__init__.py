"""Arrays on disk, and how they are brought into memory. Both engines are made of them."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.store.arrays import levels
    from ngramdb.store.arrays.levels import BLOCK, ESCAPE, SYMBOL_BITS, Bytes, Integers
    from ngramdb.store.arrays.packed import (
        Packed,
        at,
        bits_for,
        byte_of,
        map_array,
        write_array,
        write_packed,
        write_parts,
    )
else:
    __getattr__ = offer(__name__)
