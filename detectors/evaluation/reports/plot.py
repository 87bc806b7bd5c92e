"""Precision against recall as SVG: a curve across confidence, or a point for a fixed output."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from html import escape

from detectors.evaluation.scores import Score
from ngramdb.runtime import one_line, width

# Okabe and Ito's colours, which readers who are colour-blind can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_LEFT, _TOP, _WIDTH, _HEIGHT = 60, 44, 480, 380
_RIGHT, _BOTTOM = _LEFT + _WIDTH, _TOP + _HEIGHT
_LEGEND_LINE = 40
_LABEL_GAP = 50
_FEWEST_FLAGS = 10
"""Precision over fewer flags is noise, which would hide the rest of a plot."""

Curve = Mapping[float, Score]
"""Scores by the least confidence that was kept, from high to low."""


def precision_recall_plot(curves: Mapping[str, Curve], title: str = "Precision and recall") -> str:
    curves = {name: _steady(curve) for name, curve in curves.items()}
    recalls = [score.recall for curve in curves.values() for score in curve.values()]
    reach = next(
        (r for r in (0.05, 0.1, 0.25, 0.4, 0.5, 0.75) if max(recalls, default=1) <= r), 1.0
    )
    parts = [*_axes(reach), *_contours(reach)]
    for row, (name, curve) in enumerate(curves.items()):
        colour = _COLOURS[row % len(_COLOURS)]
        parts += [*_series(name, curve, colour, reach), *_key(name, curve, colour, row)]
    parts += _thresholds(curves.values(), reach)
    longest = max(map(width, curves), default=0)
    across = _RIGHT + 70 + max(8 * longest, 210)
    down = max(_BOTTOM + 70, _TOP + _LEGEND_LINE * len(curves))
    note = "Grey lines join equal F0.5. Numbers on a curve are thresholds of confidence."
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" role="img" '
            f'viewBox="0 0 {across} {down}" font-family="system-ui, sans-serif" font-size="13">',
            f"<title>{_safe(title)}</title>",
            '<rect width="100%" height="100%" fill="#fff"/>',
            _text(_LEFT, 24, title, 'font-size="16" font-weight="600"'),
            _text(_LEFT, _BOTTOM + 60, note, 'font-size="11" fill="#666"'),
            *parts,
            "</svg>\n",
        ]
    )


def _steady(curve: Curve) -> Curve:
    steady = {least: s for least, s in curve.items() if s.tp + s.fp >= _FEWEST_FLAGS}
    return steady if len(steady) > 1 else curve


def _safe(text: str) -> str:
    return escape(one_line(text))


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{_safe(text)}</text>'


def _line(points: list[tuple[float, float]], style: str) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" {style}/>'


def _place(recall: float, precision: float, reach: float) -> tuple[float, float]:
    return _LEFT + _WIDTH * recall / reach, _BOTTOM - _HEIGHT * precision


def _axes(reach: float) -> Iterator[str]:
    for step in range(6):
        x, y = _place(reach * step / 5, step / 5, reach)
        yield _line([(x, _TOP), (x, _BOTTOM)], 'stroke="#eee"')
        yield _line([(_LEFT, y), (_RIGHT, y)], 'stroke="#eee"')
        yield _text(x, _BOTTOM + 18, f"{reach * step / 5:g}", 'text-anchor="middle"')
        yield _text(_LEFT - 8, y + 4, f"{step / 5:g}", 'text-anchor="end"')
    yield _line([(_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM)], 'stroke="#333"')
    yield _text(_LEFT + _WIDTH / 2, _BOTTOM + 38, "Recall", 'text-anchor="middle"')
    upright = 'text-anchor="middle" transform="rotate(-90)"'
    yield _text(-_TOP - _HEIGHT / 2, 20, "Precision", upright)


def _contours(reach: float) -> Iterator[str]:
    for f05 in (tenths / 10 for tenths in range(1, 10)):
        first = f05 / (5 - 4 * f05)  # The recall at which this F0.5 needs a precision of 1.
        if first < reach:
            recalls = (first * (reach / first) ** (step / 40) for step in range(41))
            points = [_place(r, 4 * f05 * r / (5 * r - f05), reach) for r in recalls]
            yield _line(points, 'stroke="#bbb" stroke-dasharray="3 3"')
            yield _text(_RIGHT + 4, points[-1][1] + 4, f"{f05:g}", 'font-size="11" fill="#666"')


def _series(name: str, curve: Curve, colour: str, reach: float) -> Iterator[str]:
    points = [_place(score.recall, score.precision, reach) for score in curve.values()]
    fixed = len(curve) == 1
    if not fixed:
        yield _line(points, f'stroke="{colour}" stroke-width="2"')
    for (least, score), (x, y) in zip(curve.items(), points, strict=True):
        label = name if fixed else f"{least:.2f}"
        yield (
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{5 if fixed else 2.5}" fill="{colour}"><title>'
            f"{_safe(label)}: precision {score.precision:.3f}, recall {score.recall:.3f}, "
            f"F0.5 {score.f05:.3f}</title></circle>"
        )


def _thresholds(curves: Iterable[Curve], reach: float) -> Iterator[str]:
    """Label each curve from its end backwards, wherever there is room."""
    halo = 'font-size="11" stroke="#fff" stroke-width="3" paint-order="stroke"'
    taken: list[tuple[float, float]] = []
    for curve, colour in zip(curves, itertools.cycle(_COLOURS)):
        for least in sorted(curve) if len(curve) > 1 else ():
            x, y = _place(curve[least].recall, curve[least].precision, reach)
            if all(math.dist((x, y), other) >= _LABEL_GAP for other in taken):
                taken.append((x, y))
                yield _text(x + 6, y - 6, f"{least:.2f}", f'fill="{colour}" {halo}')


def _key(name: str, curve: Curve, colour: str, row: int) -> Iterator[str]:
    x, y = _RIGHT + 60, _TOP + 10 + _LEGEND_LINE * row
    least, best = max(curve.items(), key=lambda point: point[1].f05)
    if len(curve) == 1:
        yield f'<circle cx="{x - 12}" cy="{y - 4}" r="5" fill="{colour}"/>'
        summary = f"F0.5 {best.f05:.3f}"
    else:
        yield _line([(x - 20, y - 4), (x - 5, y - 4)], f'stroke="{colour}" stroke-width="3"')
        summary = f"best F0.5 {best.f05:.3f}, at confidence {least:.2f}"
    yield _text(x, y, name)
    yield _text(x, y + 15, summary, 'font-size="11" fill="#666"')
