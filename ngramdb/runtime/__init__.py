"""What any folder needs of the machine: Numba, threads, files, progress and the terminal."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.runtime import progress
    from ngramdb.runtime.atomic import flush, replacing
    from ngramdb.runtime.collecting import no_collecting
    from ngramdb.runtime.compression import BLOCK, decompressed, plain_suffix
    from ngramdb.runtime.csv_output import print_records, write_csv
    from ngramdb.runtime.jit import kernel, leaf, prefetch, signed
    from ngramdb.runtime.progress import Meter, advance, stage, stages
    from ngramdb.runtime.spreading import cores
    from ngramdb.runtime.terminal import (
        bar,
        one_line,
        print_json,
        print_table,
        printable,
        warn,
        width,
    )
else:
    __getattr__ = offer(__name__)
