"""The site of a web address."""

import contextlib
import re

URL_FIELD = "url"
"""The field of a document's metadata that holds its address."""

_HOST = re.compile(r"\s*<?(?:(?:[a-z][a-z0-9+.-]*:)?//)?(?:[^/?#@\s]*@)?(\[[^\]]*\]|[^/?#:>\s]*)")


def site_of(address: str) -> str | None:
    """Its host, in lower case and in its own script.

    >>> site_of("https://me@Blog.Example.org.:8080/a?b"), site_of("xn--caf-dma.fr/"), site_of("/a")
    ('blog.example.org', 'café.fr', None)
    """
    found = _HOST.match(address.lower())
    host = found[1].strip(".") if found else ""
    if "xn--" in host:
        with contextlib.suppress(UnicodeError):
            host = host.encode().decode("idna")
    return host or None
