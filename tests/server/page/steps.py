"""What a person does on the page."""

import pytest

playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
expect = playwright.expect
expect.set_options(timeout=15_000)

IS_HIGHLIGHTED = """name => [...document.querySelectorAll('.scanning, .scanning button')]
    .some(each => each.matches('button') && (each.ariaLabel ?? each.textContent) === name)"""


def settle(page):
    expect(page.locator("#typing")).to_have_attribute("aria-busy", "false")


def press(page, group, *names):
    for name in names:
        page.get_by_role("group", name=group).get_by_role("button", name=name, exact=True).click()
        settle(page)


def click(page, *selectors):
    for selector in selectors:
        page.locator(selector).click()
        settle(page)


def asked(page, operation):
    """A list that gets the fields of each such request from now on."""
    sent = []
    page.on(
        "request", lambda request: request.url.endswith(operation) and sent.append(request.post_data_json)
    )
    return sent


def write(page, text):
    page.locator("#message").fill(text)
    settle(page)


def learned(profile):
    return {word.spelling: word.uses for word in profile.words()}


def key_in(page, digits):
    for digit in digits:
        page.locator("#keys button").nth("123456789*0#".index(digit)).click()
        settle(page)


def start_scanning(page):
    """From here on, time passes only when the test says so."""
    page.clock.install(time=0)
    page.clock.pause_at(60_000)
    click(page, "[data-mode=scan]")


def switch(page, name):
    """Wait for the highlight to reach a button's row, and press; then likewise for the button."""
    for _ in ("row", "button"):
        for _ in range(80):
            page.clock.run_for(500)
            if page.evaluate(IS_HIGHLIGHTED, name):
                break
        else:
            pytest.fail(f"The scan never reached {name}.")
        page.keyboard.press("Space")


def choose(page, *names):
    for name in names:
        switch(page, name)
        settle(page)
