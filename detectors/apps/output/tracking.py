"""A copy of a Word document in which each finding is a tracked change, with a comment."""

import io
import zipfile
from pathlib import Path

from detectors.apps.files.checking import CheckedFile, UnusableFileError, is_sure
from detectors.apps.files.fixing import write_like
from detectors.apps.files.sources import TRACKED_SUFFIX
from detectors.apps.output.bars import with_counts
from detectors.finding import Finding
from detectors.messages import listed, rule_title, say
from ngramdb.runtime import replacing
from ngramdb.text.prose import rewrite

_LABEL = b"As ngramdb wrote it"
"""An editor drops this from the archive when it saves, so it marks a copy as untouched."""
_ALTERNATIVES = 2


def tracked(file: CheckedFile, label: bytes = b"") -> bytes:
    """A finding that cannot be written safely, as in a drop cap, gets only its comment."""
    from ngramdb.text.prose import Change, Wording, revised

    def change(finding: Finding) -> Change:
        span, new = (finding.start, finding.end), next(iter(finding.suggestions), None)
        if new is not None and rewrite(file.prose, *span, new) is None:
            new = None
        return Change(*span, new, comment_on(finding, file))

    wording, changes = Wording.checked(file.prose), map(change, file.findings)
    return revised(file.data, file.source.name, wording, changes, tracked=True, label=label)


def comment_on(finding: Finding, file: CheckedFile) -> str:
    messages = file.checker.messages
    heading = rule_title(messages, finding.rule)
    if finding.suggestions:
        heading += f": {finding.text} → {finding.suggestions[0]}"
    if others := finding.suggestions[1 : 1 + _ALTERNATIVES]:
        heading += say(messages, " (or {others})", others=listed(messages, others))
    doubt = [] if is_sure(finding) else [say(messages, "This may be right as it is.")]
    return "\n".join([heading, with_counts(finding, file.checker.counts, messages), *doubt])


def save_tracked(file: CheckedFile) -> Path:
    """Write the copy beside the original. It replaces an earlier one that nobody has edited."""
    name, original = file.source.name, Path(file.source.path)
    if file.prose.kind != "docx":
        raise UnusableFileError(f"{name} is no Word document. Check it without --track.")
    copy, data = original.with_suffix(TRACKED_SUFFIX), tracked(file, _LABEL)
    try:
        with replacing(copy) as draft:
            write_like(original, draft, data)
            draft.chmod(draft.stat().st_mode | 0o200)
            if copy.exists() and not _is_untouched(copy.read_bytes()):
                raise OSError("It has been edited since it was made, so rename or delete it")
    except OSError as error:
        raise UnusableFileError(f"{copy} was not written. {error.strerror or error}.") from error
    return copy


def _is_untouched(data: bytes) -> bool:
    try:
        return zipfile.ZipFile(io.BytesIO(data)).comment == _LABEL
    except zipfile.BadZipFile:
        return False
