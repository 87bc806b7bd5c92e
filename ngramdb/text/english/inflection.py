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


def lemminflect_table(name: str) -> str:
    spec = importlib.util.find_spec("lemminflect")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("lemminflect is not installed")
    data = (Path(spec.origin).with_name("resources") / name).read_bytes()
    return (gzip.decompress(data) if name.endswith(".gz") else data).decode()


@functools.cache
def _paradigms() -> dict[str, list[list[str]]]:
    """The paradigms that hold each form."""
    rows = _AUXILIARIES + lemminflect_table("infl_lu.csv.gz")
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
