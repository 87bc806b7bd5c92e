"""What is known of a set of counts besides its rows. Our exports say it; for others we infer it."""

import dataclasses
import json
from dataclasses import dataclass, field
from typing import Any

import duckdb

from build_counts.releases.countonly.store import columns
from build_counts.releases.formats.arpa import UNKNOWN_WORD
from ngramdb.counts import Size
from ngramdb.store.countonly import CLITIC, HYPHENATED, JOINED, NEGATION, Habits, Openings
from ngramdb.text import SENTENCE_END, SENTENCE_START

# Even in legal prose, `not` is seldom this much commoner than its contraction.
_SPELT_OUT_RATIO = 100


@dataclass(frozen=True, kw_only=True)
class Facts:
    language: str
    tokenizer: str
    cutoffs: list[int]
    """For each order, the least count that is kept. Only 1 makes an absent n-gram a zero."""
    size: Size
    domains: dict[str, Size] = field(default_factory=dict)
    domain_cutoff: int = 1
    run_cutoff: int = 1
    habits: dict[str, bool] = field(default_factory=dict)
    origin: str | None = None
    """The fingerprint of the database that the counts were exported from."""
    openings: Openings | None = None
    """Which phrases the cut-offs hold for, if not for all."""

    def dumps(self) -> str:
        content = dataclasses.asdict(self)
        if self.openings is None:  # Fingerprints hash this text, and must not change.
            del content["openings"]
        return json.dumps(content)

    @classmethod
    def from_json(cls, content: dict[str, Any]) -> "Facts":
        domains = {name: Size(**size) for name, size in content["domains"].items()}
        return dataclasses.replace(cls(**content), size=Size(**content["size"]), domains=domains)


class Survey:
    """Totals of the tables `given_N`, from which the facts of an outside release follow."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, orders: int) -> None:
        self._connection = connection
        self._orders = range(1, orders + 1)
        self._least = [self._one(f"SELECT min(occurrences) FROM given_{n}") for n in self._orders]

    def size(self) -> Size:
        """Without unigrams, the first words of the lowest order are the best that there is."""
        lowest = next(n for n in self._orders if self._least[n - 1])
        tokens = self._total(lowest, f"w1 NOT IN ('{SENTENCE_START}', '{SENTENCE_END}')")
        return Size(tokens, self._total(1, f"w1 = '{SENTENCE_START}'") or None, None)

    def cutoffs(self) -> list[int]:
        """A file does not say what was cut off, so only totals that agree can show it is whole."""
        whole = self._whole_orders()
        cutoffs: list[int] = []
        for n in reversed(self._orders):
            least = self._least[n - 1] or cutoffs[-1]
            cutoffs.append(1 if n <= whole else max(2, least))
        return cutoffs[::-1]

    def japanese_share(self) -> float:
        japanese = self._uses(r".*[\p{Hiragana}\p{Katakana}\p{Han}].*")
        return japanese / max(1, japanese + self._uses(r"\p{Latin}+"))

    def habits(self, *, by_google: bool) -> Habits:
        joined = self._uses(JOINED)
        if not by_google:  # Even our own tokeniser leaves a few joined.
            return Habits(joins_clitics=joined > self._uses(CLITIC))
        return Habits(
            joins_clitics=joined > 0,
            splits_hyphens=self._uses("-") > self._uses(HYPHENATED),
            spells_out_negation=self._uses("not") > _SPELT_OUT_RATIO * self._uses(f".*{NEGATION}"),
        )

    def _whole_orders(self) -> int:
        """Every token but a sentence's last is followed by another, so it begins a longer row."""
        starts, ends = (self._total(1, f"w1 = '{m}'") for m in (SENTENCE_START, SENTENCE_END))
        if not starts or starts != ends or self._total(1, f"w1 = '{UNKNOWN_WORD}'"):
            return 0
        whole = 1
        while whole + 1 in self._orders and self._total(whole + 1) == self._total(
            whole, f"w{whole} != '{SENTENCE_END}'"
        ):
            whole += 1
        return whole if whole > 1 or self._least[0] == 1 else 0

    def _uses(self, pattern: str) -> int:
        """How often words like this stand in the rows, by the rows' counts."""
        words = " UNION ALL ".join(
            f"SELECT unnest([{columns('w', n)}]) AS word, occurrences FROM given_{n}"
            for n in self._orders
        )
        self._connection.execute(
            "CREATE TABLE IF NOT EXISTS uses AS "
            f"SELECT word, sum(occurrences) AS uses FROM ({words}) GROUP BY word"
        )
        return self._one("SELECT sum(uses) FROM uses WHERE regexp_full_match(word, ?)", pattern)

    def _total(self, order: int, condition: str = "true") -> int:
        return self._one(f"SELECT sum(occurrences) FROM given_{order} WHERE {condition}")

    def _one(self, query: str, *parameters: object) -> int:
        return int(self._connection.execute(query, parameters).fetchall()[0][0] or 0)
