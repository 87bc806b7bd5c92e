"""Takes `site:example.org` out of a query. It slices the whole query, wherever it stands."""

import re

from ngramdb.query.lexer import QUOTED, error_at
from ngramdb.text.addresses import site_of

_PARTS = re.compile(
    rf"""{QUOTED}|\{{(?:\\.|[^}}\\])*+\}}|(?P<opening>[(\[])|(?P<closing>[)\]])
      | (?<![^\s(\[])(?:(?P<operator>AND\s+NOT|AND|OR|NOT|NEAR/\d+)\s+)?
        (?P<site>-?site:(?P<host>[^\s()\[\]]+))""",
    re.VERBOSE,
)
_WHOLE = "site: slices the whole query, so"
_FIRST_AND = re.compile(r"^(\s*)AND\b")


def without_sites(query: str) -> tuple[str, tuple[str, ...]]:
    """The query with blanks in their place, and their hosts. With nothing else, it is any token.

    >>> without_sites("tea site:Example.org OR site:.jp")
    ('tea                             ', ('example.org', 'jp'))
    """
    rest, hosts, depth, end = list(query), list[str](), 0, -1
    for part in _PARTS.finditer(query):
        depth += bool(part["opening"]) - bool(part["closing"])
        if not part["site"]:
            continue
        follows_site = bool(hosts) and not query[end : part.start()].strip()
        if depth > 0:
            raise error_at(query, part.start("site"), f"{_WHOLE} put it outside the brackets.")
        if (
            part["operator"] not in (None, "OR" if follows_site else "AND")
            or part["site"][0] == "-"
        ):
            problem = f"{_WHOLE} it cannot be negated or be an alternative. Use --where."
            raise error_at(query, part.start(), problem)
        host = site_of(part["host"].lstrip("*."))
        if not host or re.search(r"[^/:]/[^/]", part["host"]):
            problem = "site: takes a host, and no path. Use --where \"url LIKE '%/path/%'\"."
            raise error_at(query, part.start("site"), problem)
        hosts.append(host)
        end = part.end()
        rest[part.start() : end] = " " * len(part[0])
    text = _FIRST_AND.sub(r"\1   ", "".join(rest)) if hosts else query
    return text if text.strip() else "*", tuple(hosts)
