"""A real server on a free loopback port, over two small corpora, and a browser to drive it."""

import contextlib
import os
import shutil
import threading

import httpx
import pytest

from detectors import Checker
from detectors.apps.web.app import create_server, listen
from detectors.apps.web.corpora import Corpora, Corpus

ENGLISH = {
    "letters": [
        "She goes home. She goes home early. The flowers are very beautiful.",
        "We drink green tea. They drink green tea. I like black tea.",
        "🍣 Type <script>document.title='run'</script> and <img src=x> for sweet tea.",
    ],
    "news": ["The price of green tea rose. The flowers are very cheap.", "=1+1 is a formula."],
}
JAPANESE = ["説明画面を表示します。赤い花が咲いた。", "𠮷田さんは赤い花を買った。赤い車が来た。"]
PATIENCE_MS = 90_000
"""The first question may wait for the kernels to be compiled."""
OFFLINE_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@contextlib.contextmanager
def _serving(*served, **options):
    corpora = Corpora(served)
    server = create_server(corpora, **options)
    with listen("127.0.0.1", 0) as listener, contextlib.closing(corpora):
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
                yield client
        finally:
            server.should_exit = True
            thread.join()


@pytest.fixture(scope="session")
def serving():
    """`with serving(corpus, ...) as client` runs a server for the length of the block."""
    return _serving


@pytest.fixture(scope="session")
def english(make_database):
    database = make_database(ENGLISH, min_count=1)
    return Corpus("letters and news", database, Checker(database))


@pytest.fixture(scope="session")
def client(english, make_database):
    database = make_database(JAPANESE, language="ja", min_count=1)
    japanese = Corpus("花", database, Checker(database))
    with _serving(english, japanese, hosts=["desk.test"], origins=["http://wiki.test"]) as client:
        yield client


@pytest.fixture(scope="session")
def address(client):
    return str(client.base_url).rstrip("/")


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("needs chromium on PATH, or its path in $CHROMIUM")
    api = pytest.importorskip("playwright.sync_api")
    api.expect.set_options(timeout=PATIENCE_MS)
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE_FLAGS)


@pytest.fixture
def page(browser, address, request):
    """The page, watched for script errors and for requests to any other server."""
    context = browser.new_context(locale="en-GB", **getattr(request, "param", {}))
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    faults = []
    page.on("pageerror", faults.append)
    page.on("request", lambda sent: address in sent.url or faults.append(sent.url))
    page.goto(address)
    yield page
    context.close()
    assert faults == []
