"""`ngramdb serve`."""

import contextlib
import functools
import ipaddress
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from detectors.apps.commands.options import (
    AcceptFileOption,
    AcceptOption,
    JobsOption,
    LanguageModelOption,
    MessagesOption,
    ModelOption,
    ParserOption,
)
from ngramdb.commands import DatabaseOption
from ngramdb.errors import InputError, NgramdbError, require
from ngramdb.runtime import warn

if TYPE_CHECKING:
    from detectors.apps.web.corpora import Corpora

_THREAD_TURN_SECONDS = 0.0005
"""A tenth of Python's default, so that a short request gets its turns beside a long check."""


def serve(
    db: DatabaseOption = None,
    lang: Annotated[
        Literal["en", "ja"] | None,
        typer.Option("--lang", help="Serve only this language."),
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. There is no password.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="With 0, any free port.")] = 8081,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Another name that clients may use.")
    ] = None,
    allow_origin: Annotated[
        list[str] | None,
        typer.Option(metavar="URL", help="A site whose pages may use the LanguageTool API."),
    ] = None,
    method: Annotated[
        Literal["default", "paper"], typer.Option(help="As for `ngramdb check`.")
    ] = "default",
    model: ModelOption = None,
    lm: LanguageModelOption = None,
    parser: ParserOption = None,
    accept: AcceptOption = None,
    accept_file: AcceptFileOption = None,
    messages: MessagesOption = None,
    jobs: JobsOption = None,
) -> None:
    """Serve a web page to check and explore in, and APIs for editors and scripts."""
    require("fastapi", "web")
    require("uvicorn", "web")
    from detectors.apps.files.settings import Configuration
    from detectors.apps.files.words import accepted_words
    from detectors.apps.web.app import create_server, listen
    from detectors.apps.web.workers import Workers
    from detectors.rule import is_masked
    from ngramdb.runtime import cores

    if (model or (lm and not is_masked(lm))) and not (db or lang):
        raise InputError("A model is for one language. Name it with --lang, or give --db.")
    listed = Configuration(accept=tuple(accept or ()), accept_file=tuple(accept_file or ()))
    settings = listed.for_folder(Path.cwd())
    options = {
        "method": method,
        "model": model,
        "lm": lm,
        "parser": parser,
        "messages": messages or "en",
        "accept": accepted_words(settings),
        "_own_rules": settings.rules,
    }
    with contextlib.ExitStack() as stack, contextlib.suppress(KeyboardInterrupt):
        listener = stack.enter_context(listen(host, port))
        languages = [lang] if lang else [*[None] * bool(db), *_installed_languages()]
        reopen = functools.partial(_loaded, db, languages, options)
        warn("Loading the checker…")
        corpora = stack.enter_context(contextlib.closing(reopen()))
        workers = stack.enter_context(contextlib.closing(Workers(corpora)))
        if (jobs := jobs or cores()) > 1:
            workers.start(jobs, reopen)
        server = create_server(corpora, [host, *(allow_host or ())], allow_origin or (), workers)
        _announce(*listener.getsockname()[:2])
        sys.setswitchinterval(_THREAD_TURN_SECONDS)
        server.run([listener])


def _loaded(db: Path | None, languages: Sequence[str | None], options: dict[str, Any]) -> "Corpora":
    import ngramdb
    from detectors.apps.web.corpora import Corpora, Corpus
    from detectors.checker import Checker
    from detectors.rule import is_masked, lm_for
    from ngramdb.store import starter_folder

    served: list[Corpus] = []
    # The starter counts serve the languages that the user's database does not.
    for language in languages:
        if any(corpus.language == language for corpus in served):
            continue
        if db and served:
            lm = options["lm"] if options["lm"] and is_masked(options["lm"]) else None
            db, options = None, options | {"model": None, "lm": lm, "parser": None}
        database = ngramdb.open(db or starter_folder(language or "en"))
        own: dict[str, Any] = options | {"lm": lm_for(database.language, options["lm"])}
        checker = Checker(database, language=language, **own)
        served.append(Corpus(db.resolve().name if db else "Starter counts", database, checker))
        served[-1].warm_up()
    return Corpora(served)


def _installed_languages() -> list[Literal["en", "ja"] | None]:
    try:
        for module in ("fugashi", "ipadic", "kenlm"):
            require(module, "ja")
    except NgramdbError as error:
        warn(f"Japanese is left out. {error}")
        return ["en"]
    return ["en", "ja"]


def _announce(host: str, port: int) -> None:
    address = ipaddress.ip_address(host)
    if not address.is_loopback:
        warn("Anyone who can reach this address can read the corpus, with no password.")
    name = "localhost" if address.is_unspecified else f"[{host}]" if address.version == 6 else host
    print(f"Serving at http://{name}:{port}/ until Ctrl+C", flush=True)
