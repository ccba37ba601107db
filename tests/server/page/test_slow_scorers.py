import pytest

from .steps import asked, expect, press, settle, start_scanning, write

pytestmark = pytest.mark.slow


def words(page):
    return page.locator("#suggestions button").all_text_contents()


@pytest.fixture
def page(hosting, slow, visit):
    """It shows the quick list, with the slow scorer held."""
    page = visit(hosting(slow.models))
    write(page, "a cup of ")
    assert words(page)[0] == "tea" and "hood" not in words(page)
    yield page
    slow.event.set()


def let_the_better_list_come(page, slow):
    with page.expect_response(lambda answer: answer.url.endswith("suggest") and not answer.json()["late"]):
        slow.event.set()


def test_a_quick_model_is_asked_once(page, slow):
    slow.event.set()
    page.locator("#next-model").click()
    settle(page)
    sent = asked(page, "suggest")
    press(page, "Keys", "t", "Shift")
    page.wait_for_timeout(1000)
    assert [fields["text"] for fields in sent] == ["a cup of t"]


def test_the_better_list_follows_and_the_words_that_stay_keep_their_places(page, slow):
    quick = words(page)
    expect(page.locator("#why")).to_contain_text("Not in time: slow")
    slow.event.set()
    expect(page.locator("#suggestions")).to_contain_text("hood")
    expect(page.locator("#why")).not_to_contain_text("Not in time")
    assert words(page) == [*quick[:4], "hood"]


@pytest.mark.parametrize("way", ["hover", "press", "focus"])
def test_no_word_changes_while_it_is_aimed_at(page, slow, way):
    quick, last = words(page), page.locator("#suggestions button").last
    last.focus() if way == "focus" else last.hover()
    if way == "press":
        page.mouse.down()
        page.mouse.move(0, 0)
    let_the_better_list_come(page, slow)
    page.wait_for_timeout(1200)
    assert words(page) == quick
    page.mouse.move(0, 0)
    page.mouse.up()
    last.blur()
    expect(last).to_have_text("hood")


def test_no_word_changes_under_the_scan(page, slow):
    quick = words(page)
    start_scanning(page)
    let_the_better_list_come(page, slow)
    page.clock.run_for(1400)
    page.keyboard.press("Space")
    page.clock.run_for(5000)
    expect(page.locator("#suggestions button").last).to_have_class("scanning")
    assert words(page) == quick
    page.clock.run_for(3500)
    assert "hood" in words(page) and page.locator("#keys .scanning").count() == 1


def test_on_a_touch_screen_a_list_that_may_have_been_read_is_final(page, slow):
    quick = words(page)
    for event in ("pointerdown", "pointerup"):
        page.locator("h1").dispatch_event(event, {"pointerType": "touch"})
    page.wait_for_timeout(600)
    let_the_better_list_come(page, slow)
    page.wait_for_timeout(1200)
    assert words(page) == quick


def test_a_misspelling_that_waits_for_the_scorer_holds_up_no_word(page, slow):
    write(page, "a glass of watter pl")
    assert words(page)[0] == "please"
    expect(page.get_by_role("status")).to_be_empty()
    slow.event.set()
    expect(page.locator("#spelling button").first).to_have_text("water")
