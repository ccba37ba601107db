import pytest

from .steps import asked, choose, expect, learned, press, settle, start_scanning, write

pytestmark = pytest.mark.slow


def hear(page, text):
    page.mouse.move(0, 0)
    page.get_by_label("What the other person said").fill(text)
    page.keyboard.press("Enter")
    settle(page)


def say(page, text, *buttons):
    write(page, text)
    press(page, "Actions", *buttons)


def test_the_last_turns_go_in_order_and_only_ones_own_are_learned(page, profile):
    sent = asked(page, "suggest")
    hear(page, "Is Xerxes there?")
    assert sent[-1]["conversation"] == ["Is Xerxes there?"]
    say(page, "No", "Speak")
    assert sent[-1]["conversation"] == ["Is Xerxes there?"]
    hear(page, "Tea?")
    press(page, "Actions", "New message")
    assert sent[-1]["conversation"] == ["Is Xerxes there?", "No", "Tea?"]
    say(page, "Yes", "New message")
    hear(page, "Milk?")
    assert sent[-1]["conversation"] == ["No", "Tea?", "Yes", "Milk?"]
    press(page, "Actions", "Menu")
    press(page, "Menu", "Messages", "Take back Yes", "Words")
    assert sent[-1]["conversation"] == ["Is Xerxes there?", "No", "Tea?", "Milk?"]
    assert learned(profile) == {"no": 1}
    stored = page.evaluate("JSON.stringify([sessionStorage, localStorage])")
    assert not any(word in stored for word in ("Xerxes", "Tea", "Milk"))
    page.get_by_role("button", name="Clear the conversation").click()
    settle(page)
    assert (sent[-1]["conversation"], page.locator("#heard").input_value()) == ([], "")


def test_nothing_that_was_said_in_private_is_carried_on(page):
    sent = asked(page, "suggest")
    say(page, "Hello", "New message", "Private")
    hear(page, "Which clinic?")
    assert sent[-1]["conversation"] == ["Hello", "Which clinic?"]
    say(page, "The blue one", "Speak", "New message")
    hear(page, "When?")
    press(page, "Actions", "Private")
    assert sent[-1]["conversation"] == ["Hello"]


def test_a_switch_gets_out_of_the_field_and_clears_it(page):
    start_scanning(page)
    page.locator("#heard").press_sequentially("Tea or  milk?")
    for _ in range(2):
        page.clock.run_for(2000)
        page.keyboard.press("Space")
    expect(page.locator("#message")).to_be_focused()
    expect(page.locator("#heard")).to_have_value("Tea or  milk? ")
    settle(page)
    choose(page, "Menu", "Settings", "Clear the conversation")
    expect(page.locator("#heard")).to_have_value("")
