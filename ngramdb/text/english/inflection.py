"""Inflections for `~word`, from LemmInflect's table.

The table is read directly, since importing LemmInflect imports spaCy, which takes seconds.
"""

import functools
import gzip
import importlib.util
from pathlib import Path

# The table leaves auxiliaries to LemmInflect's code.
_AUXILIARIES = """\
be,verb,am/is/are/was/were/been/being/'m/'re
have,verb,has/had/having/'ve
can,modal,could/ca
will,modal,would/wo/'ll
shall,modal,should
may,modal,might
"""


@functools.cache
def _paradigms() -> dict[str, list[list[str]]]:
    """The paradigms that hold each form."""
    spec = importlib.util.find_spec("lemminflect")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("lemminflect is not installed")
    table = Path(spec.origin).parent / "resources" / "infl_lu.csv.gz"
    rows = _AUXILIARIES + gzip.decompress(table.read_bytes()).decode()
    paradigms: dict[str, list[list[str]]] = {}
    for row in rows.lower().replace("/", ",").splitlines():
        lemma, _word_class, *inflected = row.split(",")
        paradigm = [lemma, *filter(None, inflected)]
        for form in paradigm:
            paradigms.setdefault(form, []).append(paradigm)
    return paradigms


def inflections(form: str) -> frozenset[str]:
    """Every inflection of every word that has this form.

    >>> sorted(inflections("made"))
    ['made', 'make', 'makes', 'making']
    """
    return frozenset([form]).union(*_paradigms().get(form, ()))
