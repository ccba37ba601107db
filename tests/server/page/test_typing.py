import pytest

from .steps import expect, key_in, press, settle, write

pytestmark = pytest.mark.slow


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


def test_the_panel_explains_and_markup_stays_text(page, profile):
    profile.set_shortcut("x", "<img src=/x> hi")
    write(page, "say x")
    expect(page.locator("#why tbody th").first).to_have_text("<img src=/x> hi")
    expect(page.locator("#why thead")).to_contain_text("history")
    assert page.locator("img").count() == 0
    page.get_by_label("Your words").fill("hi")
    page.get_by_role("button", name="Block").click()
    expect(page.locator("#suggestions")).not_to_contain_text("<img")


def test_a_correction_is_offered_and_never_applied(page):
    write(page, "🙂 Did you recieve my leter today")
    keys = page.locator("#keys").bounding_box()
    press(page, "Spelling", "Keep leter", "Change recieve to receive")
    expect(page.locator("#message")).to_have_value("🙂 Did you receive my leter today")
    expect(page.locator("#spelling")).to_be_empty()
    assert page.locator("#keys").bounding_box() == keys
    press(page, "Actions", "Undo")
    expect(page.locator("#spelling")).to_contain_text("recieve")


@pytest.mark.parametrize(
    ("begun", "word", "typed", "expected"),
    [
        ("a cup of te", "tea", "now or later", "a cup of tea now or later"),
        ("a cup of te", "tea", " now", "a cup of tea now"),
        ("a cup of te", "tea", "! Now", "a cup of tea! Now"),
        ("a cup of te", "tea", "-cup", "a cup of tea-cup"),
        ('He said "hel', "hello", '." So', 'He said "hello." So'),
    ],
)
def test_a_real_keyboard_goes_on_after_a_click(page, begun, word, typed, expected):
    write(page, begun)
    press(page, "Suggestions", word)
    page.keyboard.type(typed)
    expect(page.locator("#message")).to_have_value(expected)


def test_a_button_reached_by_tab_takes_space_but_not_letters(page):
    page.get_by_role("button", name="h", exact=True).focus()
    page.keyboard.type(" i you")
    expect(page.locator("#message")).to_have_value("hi you")


@pytest.mark.parametrize(("key", "expected"), [("Delete", "I am  today"), ("x", "I am x today")])
def test_a_key_replaces_the_selection(page, key, expected):
    write(page, "I am tired today")
    page.evaluate("message.setSelectionRange(5, 10)")
    press(page, "Keys", key)
    expect(page.locator("#message")).to_have_value(expected)
    press(page, "Actions", "Undo")
    expect(page.locator("#message")).to_have_value("I am tired today")


def test_key_one_gives_punctuation_within_a_word_and_after_a_pick(page):
    write(page, "Thank ")
    press(page, "Input method", "12 keys")
    key_in(page, "9681")
    press(page, "Suggestions", "you full stop")
    key_in(page, "93701")
    press(page, "Suggestions", "exclamation mark")
    expect(page.locator("#message")).to_have_value("Thank you. Yes! ")


def test_the_keypad_marks_words_that_are_a_key_away(page):
    write(page, "See you ")
    press(page, "Input method", "12 keys")
    key_in(page, "86667768")
    expect(page.locator("#suggestions .correction").first).to_have_text("tomorrow")
    expect(page.get_by_role("status")).to_contain_text("one key away")
