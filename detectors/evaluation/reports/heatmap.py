"""The reference as one page of HTML, each error shaded by how few systems correct it."""

from collections.abc import Sequence
from html import escape

from detectors.evaluation.chunks import Chunk
from detectors.evaluation.difficulty import Difficulty

_SHADES = 5

_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Correction difficulty</title>
<style>
body { font: 16px/1.9 system-ui, sans-serif; color: #1c1c1c; background: #fff;
       max-width: 60rem; margin: 0 auto; padding: 0 1rem 2rem; }
h1 { font-size: 1.5rem; margin: 1rem 0 0; }
p { margin: .4rem 0; }
.legend { position: sticky; top: 0; background: #fff; padding: .4rem 0;
          border-bottom: 1px solid #ccc; }
ol { padding-left: 3.2rem; }
li { margin: .3rem 0; }
li::marker { color: #6b6b6b; font-size: .8rem; }
mark { color: inherit; padding: .1em .3em; border-radius: .2em; }
ins { text-decoration: none; font-weight: 600; }
.shade0 { background: #fee9df; }
.shade1 { background: #fcc2ab; }
.shade2 { background: #fb8e6e; }
.shade3 { background: #d7352a; color: #fff; }
.shade4 { background: #8e0b12; color: #fff; }
.trap { border-bottom: 2px dotted #1f66b0; }
summary { cursor: pointer; }
table { border-collapse: collapse; line-height: 1.6; font-variant-numeric: tabular-nums; }
th, td { padding: 0 .8rem; text-align: right; }
th:first-child, td:first-child { text-align: left; }
</style>
<h1>Correction difficulty</h1>
"""


def heat_map(difficulty: Difficulty) -> str:
    rows = zip(difficulty.reference, difficulty.chunks, difficulty.successes, strict=True)
    sentences = "".join(
        f"<li>{_sentence(sentence.tokens, chunks, successes, difficulty)}</li>\n"
        for sentence, chunks, successes in rows
    )
    types = "".join(
        f"<tr><td>{escape(name)}<td>{mean:.3f}<td>{deviation:.3f}<td>{errors:,}\n"
        for name, (mean, deviation, errors) in difficulty.by_type().items()
    )
    return (
        f"{_HEAD}<p>Each error shows <del>what was written</del> and <ins>its correction</ins>. "
        "Point at one for its type and weight.</p>\n"
        "<details><summary>Difficulty by error type</summary>\n"
        f"<table><tr><th>Type<th>Mean<th>Deviation<th>Errors\n{types}</table></details>\n"
        f"{_legend(difficulty.pool)}\n<ol>\n{sentences}</ol>\n</html>\n"
    )


def _shade(successes: int, pool: int) -> int:
    return min(_SHADES * (pool - successes) // pool, _SHADES - 1)


def _legend(pool: int) -> str:
    keys = []
    for shade in range(_SHADES):
        # The counts whose shade this is, by inverting `_shade`.
        most = pool * (_SHADES - shade) // _SHADES
        least = 0 if shade == _SHADES - 1 else pool * (_SHADES - shade - 1) // _SHADES + 1
        if least <= most:
            counts = f"{most}" if least == most else f"{most}–{least}"
            keys.append(f'<mark class="shade{shade}">{counts}</mark>')
    return (
        f'<p class="legend">Systems right, of {pool}: easy {" ".join(keys)} hard &emsp; '
        '<span class="trap">correct text that a system changed</span></p>'
    )


def _sentence(
    tokens: Sequence[str], chunks: Sequence[Chunk], successes: Sequence[int], difficulty: Difficulty
) -> str:
    parts = []
    for chunk, right in zip(chunks, successes, strict=True):
        written = escape(" ".join(tokens[chunk.start : chunk.end]))
        note = f"{right} of {difficulty.pool} right, weight {difficulty.weight(right):.2f}"
        if chunk.edit:
            sides = (("del", written), ("ins", escape(chunk.text)))
            change = " ".join(f"<{tag}>{text}</{tag}>" for tag, text in sides if text)
            parts.append(
                f'<mark class="shade{_shade(right, difficulty.pool)}" '
                f'title="{escape(chunk.edit.type)}: {note}">{change}</mark>'
            )
        elif right < difficulty.pool:
            parts.append(f'<span class="trap" title="{note}">{written or "‸"}</span>')
        elif written:
            parts.append(written)
    return " ".join(parts)
