"""Which documents a question is asked of: all, those of some domains, or any slice of them."""

import functools
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Size
from ngramdb.errors import QueryError
from ngramdb.store.documents import SITE, DocumentTable
from ngramdb.store.index.index import Index
from ngramdb.store.index.scopes import Scope, Slice
from ngramdb.store.manifest import Manifest

if TYPE_CHECKING:
    import pyarrow as pa

Domains = str | Sequence[str] | None
"""Several add up."""

_REMEMBERED = 32
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Slices:
    """The scopes within one slice, or within the whole of a database."""

    manifest: Manifest
    documents: DocumentTable
    index: Index | None
    slice: Slice | None = None

    def scope(self, domain: Domains = None, sites: tuple[str, ...] = ()) -> Scope:
        names = (domain,) if isinstance(domain, str) else tuple(sorted(set(domain or ())))
        for name in names:
            if name not in self.manifest.domains:
                known = ", ".join(list(self.manifest.domains)[:30]) or "none"
                raise QueryError(f"There is no domain {name!r}. This database has: {known}.")
        if sites or (self.slice and names):
            return self._within(names, sites)
        return self.slice or (names[0] if len(names) == 1 else names or None)

    def narrowed(self, name: str, members: NDArray[np.bool_], fields: Sequence[str]) -> Slice:
        """The documents of this slice that are also among `members`, which rest on `fields`."""
        if not self.slice:
            return Slice(name, members, frozenset(fields))
        both = f"({self.slice.name}) AND ({name})" if name else self.slice.name
        return Slice(both, members & self.slice.members, self.slice.fields.union(fields))

    def members(self, scope: Scope) -> NDArray[np.bool_]:
        """By row of the documents table."""
        if isinstance(scope, Slice):
            return scope.members
        if scope is None:
            return np.ones(self.manifest.size.documents or 0, np.bool_)
        import pyarrow as pa
        import pyarrow.compute as pc

        names = pa.array([scope] if isinstance(scope, str) else scope)
        return pc.is_in(self.documents.field("domain"), names).to_numpy(zero_copy_only=False)

    def size(self, scope: Scope) -> Size:
        if scope is None:
            return self.manifest.size
        if isinstance(scope, Slice):
            assert self.index
            tokens, sentences = self.index.document_sizes[:, scope.members].sum(axis=1).tolist()
            return Size(tokens, sentences, int(scope.members.sum()))
        sizes = [
            self.manifest.domains[name] for name in ([scope] if isinstance(scope, str) else scope)
        ]
        return Size.of_all(sizes)

    @functools.cached_property
    def domains(self) -> Mapping[str, Size]:
        """Those that have documents here."""
        if not self.slice:
            return self.manifest.domains
        present = self.documents.field("domain").filter(self.slice.members).unique().to_pylist()
        return {name: self.size(self.scope(name)) for name in sorted(present)}

    def digest(self, fields: frozenset[str]) -> str:
        """Of some fields' values, each tied to its document, in whatever order."""
        assert self.index
        mixed = self.index.document_marks.copy()
        for name in sorted(fields):
            mixed ^= _hashes(name, self.documents.field(name))
            mixed = (mixed ^ mixed >> np.uint64(32)) * _MIXER
        return f"{int(mixed.sum()):016x}"

    @functools.cached_property
    def _within(self) -> Any:
        """A slice keeps what it has learned of each segment, so the latest are kept."""
        return functools.lru_cache(_REMEMBERED)(self._make_slice)

    def _make_slice(self, domains: tuple[str, ...], sites: tuple[str, ...]) -> Slice:
        members = self.members(domains or None) & self._on_sites(sites)
        name = " OR ".join(f"site:{site}" for site in sites)
        return self.narrowed(name, members, [SITE] if sites else [])

    def _on_sites(self, sites: Sequence[str]) -> NDArray[np.bool_] | bool:
        if not sites:
            return True
        import pyarrow.compute as pc

        if not self.index or (hosts := self.documents.field(SITE)).null_count == len(hosts):
            raise QueryError(
                "site: needs addresses, and this database has none. Build it from a web archive, "
                "or from records with a field `url`. To count it as text, put it in quotes."
            )
        dotted = pc.binary_join_element_wise(".", hosts.fill_null(""), "")
        found = (pc.ends_with(dotted, f".{site}").to_numpy(zero_copy_only=False) for site in sites)
        return functools.reduce(np.logical_or, found)


def _hashes(name: str, values: "pa.Array") -> NDArray[np.uint64]:
    """0 for a missing value."""
    coded = values.dictionary_encode()
    texts = (f"{name}\0{value}".encode() for value in coded.dictionary.to_pylist())
    digests = b"".join(hashlib.blake2b(text, digest_size=8).digest() for text in texts)
    return np.frombuffer(digests + bytes(8), "<u8")[coded.indices.fill_null(-1).to_numpy()]
