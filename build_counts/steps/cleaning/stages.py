"""The order of cleaning: language, repeated lines, copies. Each new part is rewritten only once."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from build_counts.settings import Counting
from build_counts.steps.cleaning.copies import BANDS, find_exact_copies, find_near_copies
from build_counts.steps.cleaning.dropping import CLEANED_PART, LOSSES, Verdicts, drop, write_listing
from build_counts.steps.cleaning.lines import LINES, find_repeated_lines
from build_counts.steps.cleaning.surveys import SURVEY, survey, survey_after_cuts
from build_counts.steps.cleaning.tables import FOUND, Found
from build_counts.steps.documents import Part
from build_counts.steps.tasks import Result, Runner, Task
from ngramdb.errors import InputError
from ngramdb.runtime import warn

_DOCUMENTS_A_SHARE = 500_000
"""A search through more than this is shared among several tasks, each of which reads all."""
_STEPS = {
    "language": "Documents in another language left out",
    "lines": "Pages that lost lines which their site repeats",
    "emptied": "Pages left out because they had no other lines",
    "copy": "Near copies left out",
}


class Loss(NamedTuple):
    """What one step of cleaning took."""

    documents: int
    bytes: int


class Cleaning:
    def __init__(
        self, runner: Runner, counting: Counting, stored: Sequence[Part], new: Sequence[Part]
    ) -> None:
        """New parts are compared with the `stored` ones too, which never change."""
        self._runner, self._counting = runner, counting
        self._parts, self._stored = [*stored, *new], len(stored)
        self._paths = [part.path for part in self._parts]
        self._shares = min(BANDS, sum(p.documents for p in self._parts) // _DOCUMENTS_A_SHARE + 1)

    def run(self, listing: Path | None) -> tuple[list[Part], dict[str, Loss]]:
        """The new parts as they are left, and the losses by step. `listing` gets their details."""
        verdicts = self._thorough_verdicts() if self._counting.clean else self._exact_verdicts()
        tasks = {
            number: Task(drop, (self._paths[number], found), self._parts[number].size)
            for number, found in verdicts.items()
            if number >= self._stored and any(found)
        }
        results = self._each("Dropping", tasks)
        if listing:
            losses = {number: result.folder / LOSSES for number, result in results.items()}
            write_listing(listing, self._paths, losses, self._runner.work, self._runner.budget)
        parts = list(self._parts)
        for number, result in results.items():
            parts[number] = Part.of(result, CLEANED_PART, *result.value["part"])
        totals = self._report(list(results.values()), is_listed=bool(listing))
        if not any(part.documents for part in parts):
            raise InputError("--clean has left no document. Check --lang, or build without it.")
        return [part for part in parts[self._stored :] if part.documents], totals

    def _exact_verdicts(self) -> dict[int, Verdicts]:
        task = Task(find_exact_copies, (self._paths, self._runner.budget))
        copies = Found.by_part(self._runner.run("Comparing", "tasks", [task]))
        return {number: Verdicts(copies=found) for number, found in copies.items()}

    def _thorough_verdicts(self) -> dict[int, Verdicts]:
        jobs = {
            number: (path, self._counting.language, number >= self._stored)
            for number, path in enumerate(self._paths)
        }
        sizes = [part.size for part in self._parts]
        surveys = self._each("Surveying", {n: Task(survey, jobs[n], sizes[n]) for n in jobs})
        cuts = self._repeated_lines(list(surveys.values()))
        # Stored pages are cut too, though only for comparing with new copies of them.
        tasks = {
            n: Task(survey_after_cuts, (*jobs[n], surveys[n].folder / SURVEY, found), sizes[n])
            for n, found in cuts.items()
        }
        surveys |= self._each("Cutting", tasks)
        copies = Found.by_part(self._near_copies(list(surveys.values()), within_sites=False))
        return {
            number: Verdicts(
                result.folder / SURVEY if result.value["unwanted"] else None,
                cuts.get(number),
                copies.get(number),
            )
            for number, result in surveys.items()
        }

    def _repeated_lines(self, surveys: Sequence[Result]) -> dict[int, Found]:
        if not any(result.value["pages"] for result in surveys[self._stored :]):
            return {}
        copies = [result.folder / FOUND for result in self._near_copies(surveys, within_sites=True)]
        lines = [result.folder / LINES for result in surveys]
        tasks = [
            Task(find_repeated_lines, (lines, copies, share, self._shares, self._runner.budget))
            for share in range(self._shares)
        ]
        return Found.by_part(self._runner.run("Counting lines", "tasks", tasks))

    def _near_copies(self, surveys: Sequence[Result], within_sites: bool) -> list[Result]:
        files = [result.folder / SURVEY for result in surveys]
        tasks = [
            Task(find_near_copies, (files, self._stored, bands, within_sites, self._runner.budget))
            for bands in (range(share, BANDS, self._shares) for share in range(self._shares))
        ]
        return self._runner.run("Comparing sites" if within_sites else "Comparing", "tasks", tasks)

    def _each(self, title: str, tasks: dict[int, Task]) -> dict[int, Result]:
        results = self._runner.run(title, "bytes", list(tasks.values()))
        return dict(zip(tasks, results, strict=True))

    def _report(self, results: Sequence[Result], is_listed: bool) -> dict[str, Loss]:
        size = sum(part.size for part in self._parts[self._stored :]) or 1
        totals = {}
        for step, title in _STEPS.items():
            found = [result.value["losses"].get(step, (0, 0)) for result in results]
            totals[step] = loss = Loss(*map(sum, zip((0, 0), *found, strict=True)))
            if self._counting.clean:
                warn(f"{title}: {loss.documents:,}, with {loss.bytes / size:.1%} of the text.")
            elif loss.documents:
                warn(f"Duplicate documents left out: {loss.documents:,}.")
        if self._counting.clean and results and not is_listed:
            warn("To have them listed, pass --dropped FILE.")
        return totals
