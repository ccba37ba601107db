import shutil

import pytest

import rerank

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
RECORD_SPEECH = "window.spoken = []; speechSynthesis.speak = (utterance) => spoken.push(utterance.text);"


@pytest.fixture(scope="package")
def browser():
    from .steps import playwright

    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture(scope="package")
def server(browser, serving, tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "me.db"
    with serving("--profile", path) as address:
        yield address, rerank.load("en", profile=path, scorers={"ngram": 1}).profile


@pytest.fixture
def profile(server):
    server[1].erase()
    server[1].set_modes(private=False)
    return server[1]


@pytest.fixture
def visit(browser):
    """visit(address) gives the page there, which must raise no error and ask no other server."""
    from .steps import settle

    context, problems = browser.new_context(viewport={"width": 1280, "height": 720}), []
    context.add_init_script(RECORD_SPEECH)

    def open_page(address, script=""):
        page = context.new_page()
        page.add_init_script(script)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda sent: sent.url.startswith(address) or problems.append(sent.url))
        page.goto(address)
        settle(page)
        return page

    yield open_page
    context.close()
    assert problems == []


@pytest.fixture
def page(server, profile, visit):
    return visit(server[0])
