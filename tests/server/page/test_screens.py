import pytest

import rerank
from rerank.server.models import Models

from .steps import click, press, write

pytestmark = pytest.mark.slow


METHODS = ["Keyboard", "12 keys", "One switch"]
SIZES = [(375, 667), (667, 375), (768, 1024), (1280, 720)]
LONG_WORDS = {
    "en": "Did you recieve my internationa",
    "sv": "Jag vill ha informationst",
    "ta": "நான் தெரிவிக்கப்ப",
    "de": "Ich habe Schw",
    "es": "Mañana viene el fis",
    "fr": "C'est l'heure du kin",
}
FIRST_ROWS = {
    "en": ["qwertyuiop", "asdfghjkl'"],
    "sv": ["qwertyuiopå", "asdfghjklöä"],
    "ta": ["ஆஈஊஐஏளறனடணசஞ", "அஇஉ்எகபமதநய"],
    "de": ["qwertzuiopü", "asdfghjklöä"],
    "es": ["áéíóúü", "qwertyuiop"],
    "fr": ["éèêàâçùîôû", "azertyuiop"],
}
# The buttons that are off the screen, spill their text, or have a word on two lines.
MISFITS = """async () => {
    await new Promise(requestAnimationFrame);
    const broken = (text) => [...text.data.matchAll(/\\p{L}[\\p{L}\\p{M}]+/gu)].some((word) => {
        const range = new Range();
        range.setStart(text, word.index);
        range.setEnd(text, word.index + word[0].length);
        return new Set([...range.getClientRects()].map((box) => box.top)).size > 1;
    });
    return [...document.querySelectorAll('#typing button, header button')].filter((button) => {
        if (!button.offsetParent) return false;
        const { left, top, right, bottom } = button.getBoundingClientRect();
        return left < 0 || top < 0 || right > innerWidth || bottom > innerHeight || scrollY > 0
            || button.scrollWidth > button.clientWidth + 1 || button.scrollHeight > button.clientHeight + 1
            || (button.firstChild?.data && broken(button.firstChild));
    }).map((button) => button.textContent);
}"""


@pytest.mark.parametrize("method", METHODS)
def test_targets_are_large_named_and_on_the_screen(page, method):
    press(page, "Input method", method)
    buttons = page.locator("#typing button:visible").evaluate_all(
        "all => all.map(b => [b.ariaLabel ?? b.textContent, b.getBoundingClientRect().toJSON()])"
    )
    assert len(buttons) > 20
    for name, box in buttons:
        assert name.strip() and min(box["width"], box["height"]) >= 48 and box["bottom"] <= 720


def views(page):
    """Show the symbols, each input method, and then the menu."""
    click(page, "#keys .row:last-child button:first-child")
    yield "symbols"
    for mode in ("full", "keypad", "scan"):
        click(page, f"[data-mode={mode}]")
        yield mode
    click(page, "#open-menu")
    yield "words"
    click(page, "#menu .row:first-child button:last-child")
    yield "settings"


@pytest.mark.parametrize("language", LONG_WORDS)
def test_each_language_has_its_layout_and_fits_each_screen(hosting, folders, visit, language):
    first = rerank.load(language if language in ("en", "sv", "ta") else folders(language), lazy=True)
    page = visit(hosting(Models({language: first, "fi": rerank.load(folders("fi"))})))
    assert page.locator("#keys .row").all_text_contents()[:2] == FIRST_ROWS[language]
    write(page, LONG_WORDS[language])
    for view in views(page):
        for width, height in SIZES:
            page.set_viewport_size({"width": width, "height": height})
            assert page.evaluate(MISFITS) == [], (view, width)


@pytest.mark.parametrize(("scheme", "size"), [("light", SIZES[-1]), ("dark", SIZES[0])])
def test_axe_finds_nothing(page, profile, scheme, size):
    axe = pytest.importorskip(
        "axe_playwright_python.sync_playwright", reason="needs axe-playwright-python"
    ).Axe()
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": size[0], "height": size[1]})
    profile.learn("Please ring Zorba now.")
    write(page, "Did you recieve my leter tomr")
    for view in views(page):
        assert {rule["id"]: rule["nodes"] for rule in axe.run(page).response["violations"]} == {}, view
