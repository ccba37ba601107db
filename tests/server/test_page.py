"""The keyboard page in headless Chromium. Set RERANK_SCREENSHOTS to a folder to keep a picture of each test."""

import os
import shutil

import pytest

import rerank

playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
expect = playwright.expect

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
RECORD_SPEECH = "window.spoken = []; speechSynthesis.speak = (utterance) => spoken.push(utterance.text);"


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture(scope="module")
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
def page(browser, server, profile, request):
    page, problems = browser.new_page(viewport={"width": 1280, "height": 720}), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda sent: sent.url.startswith(server[0]) or problems.append(sent.url))
    page.add_init_script(RECORD_SPEECH)
    page.goto(server[0])
    settle(page)
    yield page
    if folder := os.environ.get("RERANK_SCREENSHOTS"):
        page.screenshot(path=f"{folder}/{request.node.name}.png")
    page.close()
    assert problems == []


def settle(page):
    expect(page.locator("#typing")).to_have_attribute("aria-busy", "false")


def press(page, group, *names):
    for name in names:
        page.get_by_role("group", name=group).get_by_role("button", name=name, exact=True).click()
        settle(page)


def write(page, text):
    page.get_by_label("Message", exact=True).fill(text)
    settle(page)


def learned(profile):
    return {word.spelling: word.uses for word in profile.words()}


def test_typing_picking_and_counting(page):
    press(page, "Keys", "y")
    press(page, "Suggestions", "Yes")
    press(page, "Keys", "exclamation mark")
    expect(page.locator("#message")).to_have_value("Yes! ")
    expect(page.locator("#savings")).to_have_text("2 of 5 keystrokes saved (40%)")
    press(page, "Actions", "Undo", "Undo")
    expect(page.locator("#message")).to_have_value("y")


def test_a_pick_after_an_emoji_and_in_the_middle(page):
    write(page, "🙂🙂 a cup of te, please")
    for _ in ", please":
        page.keyboard.press("ArrowLeft")
    settle(page)
    press(page, "Suggestions", "tea")
    expect(page.locator("#message")).to_have_value("🙂🙂 a cup of tea, please")


def test_twelve_keys(page):
    write(page, "I am going ")
    press(page, "Input method", "12 keys")
    # With no wait between them, as on a slow network.
    page.evaluate("for (const at of [3, 5, 5, 2, 10]) document.querySelectorAll('#keys button')[at].click()")
    expect(page.locator("#message")).to_have_value("I am going home ")
    press(page, "Keys", "9: w x y z", "7: p q r s", "9: w x y z", "7: p q r s", "9: w x y z", "7: p q r s")
    press(page, "Keys", "0: take the first word, or space")
    expect(page.get_by_role("status")).to_contain_text("Spell")
    press(page, "Keys", "Spell a word letter by letter", "z", "Space", "8: t u v")
    expect(page.locator("#message")).to_have_value("I am going home z 8")


def test_one_switch_reaches_the_likeliest_letter_first(page):
    write(page, "I would like a cup of te")
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    press(page, "Input method", "One switch")
    expect(page.locator("#suggestions")).to_have_class("row scanning")
    page.clock.run_for(1600)
    page.keyboard.press("Space")
    expect(page.locator("#scanned")).to_have_text("a")
    page.keyboard.press("Space")
    expect(page.locator("#message")).to_have_value("I would like a cup of tea")
    settle(page)
    expect(page.locator("#keys button").first).to_have_text("Space")
    page.keyboard.press("Enter")
    page.clock.run_for(5600)
    expect(page.locator("#suggestions")).to_have_class("row scanning")


def test_speaking_learns_each_word_once_and_private_mode_none(page, profile):
    write(page, "Hello Zorba")
    press(page, "Actions", "Speak", "Speak", "New message", "Private")
    write(page, "xq7plum")
    press(page, "Actions", "Private", "New message")
    write(page, "Goodbye")
    press(page, "Actions", "New message")
    expect(page.locator("#message")).to_have_value("")
    assert page.evaluate("spoken") == ["Hello Zorba"] * 2
    assert learned(profile) == {"hello": 1, "Zorba": 1, "goodbye": 1}


def test_the_panel_explains_and_markup_stays_text(page, profile):
    profile.set_shortcut("x", "<img src=/x> hi")
    write(page, "say x")
    expect(page.locator("#why tbody th").first).to_have_text("<img src=/x> hi")
    expect(page.locator("#why thead")).to_contain_text("history")
    assert page.locator("img").count() == 0
    page.get_by_label("Your words").fill("hi")
    page.get_by_role("button", name="Block").click()
    expect(page.locator("#suggestions")).not_to_contain_text("<img")


def test_typing_goes_on_without_the_server(page):
    page.route("**/v1/*", lambda route: route.abort())
    press(page, "Keys", "h", "i")
    expect(page.locator("#message")).to_have_value("hi")
    expect(page.get_by_role("status")).to_contain_text("does not answer")


@pytest.mark.parametrize("method", ["Keyboard", "12 keys", "One switch"])
def test_targets_are_large_named_and_on_the_screen(page, method):
    press(page, "Input method", method)
    buttons = page.locator("#typing button").evaluate_all(
        "all => all.map(b => [b.ariaLabel ?? b.textContent, b.getBoundingClientRect().toJSON()])"
    )
    assert len(buttons) > 20
    for name, box in buttons:
        assert name.strip() and min(box["width"], box["height"]) >= 48 and box["bottom"] <= 720


def test_a_correction_is_offered_and_never_applied(page):
    write(page, "🙂 Did you recieve my leter today")
    keys = page.locator("#keys").bounding_box()
    press(page, "Spelling", "Keep leter", "Change recieve to receive")
    expect(page.locator("#message")).to_have_value("🙂 Did you receive my leter today")
    expect(page.locator("#spelling")).to_be_empty()
    assert page.locator("#keys").bounding_box() == keys
    press(page, "Actions", "Undo")
    expect(page.locator("#spelling")).to_contain_text("recieve")
