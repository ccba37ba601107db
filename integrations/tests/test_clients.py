"""Real programs, unchanged, on a desktop of their own."""

import sys
import time
from pathlib import Path

import pytest

import rerank

RERANK = (sys.executable, "-m", "rerank")


def learned(desktop):
    return {word.key for word in rerank.load("en-compact", profile=desktop.home / "me.db").profile.words()}


def test_gprompter_shows_our_suggestions_and_we_learn_from_it(desktop, library):
    desktop.environment |= {"LD_LIBRARY_PATH": str(library), "RERANK_PROFILE": "me.db"}
    rerank.load("en", profile=desktop.home / "me.db").learn("Please ring Zorbulon.")
    desktop.start("gprompter")
    desktop.run("xdotool", "windowfocus", "--sync", desktop.window("--name", "gprompter"))
    desktop.press("ctrl+a", "BackSpace")
    time.sleep(1)  # It asks for suggestions only after a pause.
    desktop.type("Quenby is here. Please ring Zor")
    desktop.wait_for(lambda: "quenby" in learned(desktop))
    time.sleep(1)
    desktop.screenshot("gprompter")
    desktop.press("F1")
    desktop.type(" now")
    desktop.press("ctrl+a", "ctrl+c")
    copied = ("xclip", "-out", "-selection", "clipboard")
    assert desktop.wait_for(lambda: desktop.run(*copied)) == "Quenby is here. Please ring Zorbulon now"


@pytest.fixture
def entries(desktop):
    """entries() opens the window of entries. It gives a function that presses Enter and returns the text."""

    def open_window():
        desktop.wait_for(lambda: desktop.run("ibus", "engine").strip() == "rerank")
        desktop.environment["GTK_IM_MODULE"] = "ibus"
        window = desktop.start("timeout", "90", "/usr/bin/python3", Path(__file__).with_name("entries.py"))
        desktop.run("xdotool", "windowfocus", "--sync", desktop.window("--name", "^entries$"))
        time.sleep(1.5)  # GTK connects to IBus in the background, and gives no sign when it has.
        return lambda: desktop.press("Return") or window.stdout.readline().removesuffix("\n")

    return open_window


def start_ibus(desktop):
    """The panel chooses an input method as it starts, so ours must wait until it has."""
    desktop.start("ibus-daemon", "--config=disable", "--emoji-extension=disable")
    desktop.wait_for(lambda: desktop.run("ibus", "engine").startswith("xkb:"))


def test_the_installed_input_method_types_picks_and_keeps_no_password(desktop, entries):
    (desktop.home / "components").mkdir()
    desktop.environment["IBUS_COMPONENT_PATH"] = f"{desktop.home}/components:/usr/share/ibus/component"
    assert "Wrote" in desktop.run(*RERANK, "ibus", "--install", "--profile", "me.db")
    start_ibus(desktop)
    desktop.run("ibus", "engine", "rerank")
    send = entries()

    for _ in range(4):
        desktop.press("Tab")
        desktop.type("swordfish hunter2. tomorro1")
        assert send() == "swordfish hunter2. tomorro1"
    desktop.press("Tab", "Tab")
    assert learned(desktop) == set()

    desktop.type("I would like a cup of te")
    desktop.screenshot("ibus")
    desktop.type("1, please. Did you reciev\t? Zorbulon did")
    assert send() == "I would like a cup of tea, please. Did you receive? Zorbulon did"
    desktop.wait_for(lambda: {"tea", "receive", "zorbulon", "did"} <= learned(desktop))

    desktop.type("Thank yo")
    time.sleep(0.5)
    panel = desktop.window("--class", "ibus-ui-gtk3")
    desktop.run("xdotool", "mousemove", "--window", panel, "65", "12", "click", "1", "sleep", "0.5")
    desktop.type("caf")
    desktop.press("dead_acute", "e")
    assert send() == "Thank you café"

    desktop.type("I am very tired today")
    desktop.press(*["Left"] * 9, "BackSpace")
    desktop.type("i")
    desktop.press("Tab")
    assert send() == "I am very tired today"

    desktop.type("to be replaced")
    desktop.press("ctrl+a")
    desktop.type("Tomorro\t")
    assert send() == "Tomorrow "


def test_it_runs_uninstalled_and_in_a_program_that_reports_no_text(desktop, entries):
    start_ibus(desktop)
    desktop.start(*RERANK, "ibus", "--function-keys")
    send = entries()
    desktop.press("shift+Tab")
    desktop.type("1 cup of te")
    desktop.press("F1")
    desktop.type(", please")
    assert send() == "1 cup of tea, please"
