import pytest

from .steps import choose, expect, learned, settle, start_scanning, write

pytestmark = pytest.mark.slow


def test_one_switch_reaches_the_likeliest_letter_first(page):
    write(page, "I would like a cup of te")
    start_scanning(page)
    expect(page.locator("#suggestions")).to_have_class("row scanning")
    page.clock.run_for(1600)
    page.keyboard.press("Space")
    expect(page.locator("#scanned")).to_have_text("a")
    page.clock.run_for(300)
    page.keyboard.press("Space")
    expect(page.locator("#message")).to_have_value("I would like a cup of tea")
    settle(page)
    expect(page.locator("#keys button").first).to_have_text("Space")
    page.clock.run_for(300)
    page.keyboard.press("Enter")
    page.clock.run_for(5600)
    expect(page.locator("#suggestions")).to_have_class("row scanning")


@pytest.mark.parametrize("held", [0, 600])
def test_a_bounce_is_one_press(page, held):
    start_scanning(page)
    page.keyboard.down("Space")
    page.clock.run_for(held)
    page.keyboard.up("Space")
    page.clock.run_for(30)
    page.keyboard.press("Space")
    expect(page.locator("#suggestions button").first).to_have_class("scanning")
    expect(page.locator("#message")).to_have_value("")


def test_one_switch_forgets_takes_back_and_changes_the_settings(page, profile):
    profile.learn("Xerxes")
    write(page, "Hello Zorba")
    start_scanning(page)
    choose(page, "New message", "Menu", "Forget Xerxes")
    expect(page.get_by_role("status")).to_contain_text("Forgot 1 word")
    choose(page, "Messages", "Take back Hello Zorba", "Words")
    assert learned(profile) == {}
    choose(page, "Settings", "Slower")
    expect(page.locator("#seconds")).to_have_value("1.2")
    choose(page, "Keyboard")
    page.keyboard.press("Space")
    expect(page.locator("[data-mode=scan]")).to_have_attribute("aria-pressed", "true")
