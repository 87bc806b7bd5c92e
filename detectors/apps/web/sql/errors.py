"""DuckDB's errors in a user's words: the line, the cause, and a caret under the place."""

import re

from ngramdb.runtime import width

_KIND = re.compile(r"\A(?:Binder|Catalog|Conversion|Invalid Input|Out of Range|Parser) Error: ")
_PLACE = re.compile(r"\s*LINE (\d+): (.*)\n( *)\^+\s*\Z")
_CAUSES = {
    r'Referenced column "(.*?)" (?:was )?not found.*?Candidate bindings:[ :]*"(.*?)".*': (
        r"there is no column “\1”. Did you mean “\2”?"
    ),
    r'Referenced column "(.*?)" (?:was )?not found.*': (
        r"there is no column “\1”. Text goes in single quotes."
    ),
    r'Table with name (\S+) does not exist!.*?Did you mean "(.*?)".*': (
        r"there is no table “\1”. Did you mean “\2”?"
    ),
    r'\w+ Function with name (\S+) does not exist!.*?Did you mean "(.*?)".*': (
        r"there is no function “\1”. Did you mean “\2”?"
    ),
    r"No function matches the given name and argument types '(.*?)\(.*": (
        r"“\1” cannot take values of these types, or this many."
    ),
    r'column "(.*?)" must appear in the GROUP BY.*': (
        r"list “\1” after GROUP BY, or put it inside a function such as sum()."
    ),
    r'syntax error at or near "(.*)"': r"a syntax error at “\1”, or just before it.",
    r"syntax error at end of input": "a syntax error: the statement stops too soon.",
    r"unterminated .*": "this quote is not closed.",
}


def pointing(problem: str, sql: str, byte: int) -> str:
    """A problem at a place, as DuckDB sets out its own."""
    before = sql.encode()[:byte].decode(errors="ignore")
    start = before.rpartition("\n")[2][-60:]
    label = f"LINE {before.count(chr(10)) + 1}: {start}"
    rest = sql[len(before) :].partition("\n")[0][:40]
    return f"{problem}\n\n{label}{rest}\n{' ' * width(label)}^"


def in_plain_words(message: str) -> str:
    place = _PLACE.search(message)
    cause = _KIND.sub("", message[: place.start()] if place else message)
    for pattern, words in _CAUSES.items():
        if found := re.fullmatch(pattern, cause, re.DOTALL):
            cause = found.expand(words)
            break
    if not place:
        return cause[:1].upper() + cause[1:]
    line, excerpt, indent = place.groups()
    return f"SQL, line {line}: {cause}\n  {excerpt}\n  {indent[len(f'LINE {line}: ') :]}^"
