"""Colour, where standard output is a terminal that wants it."""

import os
import sys

BOLD, DIM, REVERSED, RED, GREEN, CYAN = "1", "2", "7", "31", "32", "36"


def has_colour() -> bool:
    unwanted = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return sys.stdout.isatty() and not unwanted


def styled(text: str, *codes: str) -> str:
    return f"\x1b[{';'.join(codes)}m{text}\x1b[0m" if text and has_colour() else text
