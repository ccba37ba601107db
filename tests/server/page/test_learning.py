import pytest

from .steps import expect, learned, press, settle, write

pytestmark = pytest.mark.slow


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


def test_an_edited_message_is_learned_once_as_it_ended(page, profile):
    write(page, "Hello Zorbo")
    press(page, "Actions", "Speak")
    page.reload()
    settle(page)
    write(page, "Hello Zorba")
    press(page, "Actions", "Speak", "New message", "Undo", "New message", "Menu")
    assert learned(profile) == {"hello": 1, "Zorba": 1}
    assert len(profile.learned_phrases(9)) <= 1


def test_a_reload_keeps_the_message_unless_it_is_private(page, profile):
    write(page, "Hello Zorba")
    page.keyboard.press("ArrowLeft")
    settle(page)
    page.reload()
    settle(page)
    press(page, "Keys", "x")
    expect(page.locator("#message")).to_have_value("Hello Zorbxa")
    press(page, "Actions", "Private")
    assert "Zorb" not in page.evaluate("JSON.stringify([sessionStorage, localStorage])")
    page.reload()
    settle(page)
    expect(page.locator("#message")).to_have_value("")
    expect(page.locator("#private")).to_have_attribute("aria-pressed", "true")


def test_undo_does_not_make_a_private_message_public(page, profile):
    press(page, "Actions", "Private")
    write(page, "Hello Zorba")
    press(page, "Actions", "New message", "Private", "Undo", "Speak", "Menu")
    assert (page.evaluate("spoken"), learned(profile)) == (["Hello Zorba"], {})


def test_words_and_phrases_are_listed_found_and_removed(page, profile):
    profile.learn("Please ring Zorba now.\nWe all want <b>more</b> tea.\nXerxes has gone home.")
    write(page, "xer")
    press(page, "Actions", "Menu")
    first = page.locator("#menu p").all_inner_texts()
    press(page, "Menu", "Next")
    assert page.locator("#menu p").all_inner_texts() != first
    press(page, "Menu", "Find “xer”", "Forget Xerxes")
    expect(page.get_by_role("status")).to_have_text("Forgot 1 word and 1 phrase.")
    press(page, "Menu", "Show all", "Phrases")
    page.get_by_role("button", name="Forget Please ring Zorba now").click()
    expect(page.locator("#menu")).not_to_contain_text("Zorba")
    assert page.locator("b").count() == 0 and "Xerxes" not in learned(profile)
    assert not any("Zorba" in text for text, _ in profile.learned_phrases(9))


def test_a_message_that_was_taken_back_is_not_learned_when_it_is_finished(page, profile):
    write(page, "Hello Zorba")
    press(page, "Actions", "Speak", "Menu")
    press(page, "Menu", "Messages", "Take back Hello Zorba", "Words")
    press(page, "Actions", "New message")
    assert learned(profile) == {}
    assert "Zorba" not in page.evaluate("JSON.stringify(sessionStorage)")
