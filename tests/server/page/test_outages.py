import json
from urllib.parse import urlsplit

import pytest

from .steps import expect, key_in, learned, press, start_scanning, switch, write

pytestmark = pytest.mark.slow


def test_typing_goes_on_without_the_server(page):
    page.route("**/v1/*", lambda route: route.abort())
    press(page, "Keys", "h", "i")
    expect(page.locator("#message")).to_have_value("hi")
    expect(page.get_by_role("status")).to_contain_text("does not answer")


def test_one_switch_types_and_speaks_while_the_server_stalls(page, profile):
    start_scanning(page)
    held = []
    page.route("**/v1/*", lambda route: held.append(route))
    for name in ("h", "i", "Speak", "full stop"):
        switch(page, name)
    expect(page.locator("#message")).to_have_value("hi.")
    expect(page.get_by_role("status")).to_contain_text("does not answer")
    assert page.evaluate("spoken") == ["hi"]
    (learning,) = [route for route in held if route.request.url.endswith("/learn")]
    with page.expect_response("**/learn"):
        learning.continue_()
    assert learned(profile) == {"hi": 1}


def test_speaking_learning_and_privacy_outlast_a_stopped_server(serving, visit, tiny):
    def ask(operation):
        answer = page.request.post(
            f"{address}v1/{operation}", data="{}", headers={"Content-Type": "application/json"}
        )
        return json.loads(answer.text())

    def until_private():
        for _ in range(100):
            if ask("info")["private"]:
                return
            page.wait_for_timeout(100)
        pytest.fail("The server never became private.")

    with serving("-m", tiny) as address:
        page = visit(address)
        write(page, "Hello Zorba ")
        press(page, "Input method", "12 keys")
    key_in(page, "46")
    press(page, "Actions", "Speak", "New message", "Private")
    assert page.evaluate("spoken") == ["Hello Zorba "]
    write(page, "Xerxes ")
    press(page, "Actions", "Speak")
    again = ("-m", tiny, "--port", urlsplit(address).port)
    with serving(*again):
        until_private()
        assert {word.lower(): uses for word, uses in ask("words")["words"].items()} == {
            "hello": 1,
            "zorba": 1,
        }
        expect(page.locator("#suggestions button").first).to_be_enabled()
        expect(page.get_by_role("status")).not_to_contain_text("does not answer")
    with serving(*again):  # With no profile file, it starts with private mode off.
        until_private()
        expect(page.locator("#private")).to_have_attribute("aria-pressed", "true")
