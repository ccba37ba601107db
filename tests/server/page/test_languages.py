import pytest

from .steps import asked, choose, click, expect, learned, press, settle, start_scanning, write

pytestmark = pytest.mark.slow

VOICES = """
    window.SpeechSynthesisUtterance = class {};
    speechSynthesis.getVoices = () => [
        {lang: "en-GB", localService: true, default: true}, {lang: "de-AT", localService: false},
        {lang: "fil-PH", localService: true}, {lang: "de_DE", localService: true},
    ];
    speechSynthesis.speak = ({lang, voice}) => window.voiced = [lang, voice.lang];
"""


def languages(page):
    return page.evaluate("[document.documentElement, message, heard, suggestions].map((each) => each.lang)")


def test_labels_keys_and_voice_follow_the_model(hosting, holding, visit):
    page = visit(hosting(holding("en", "de", "fi")), VOICES)
    write(page, "eine ")
    click(page, "#next-model")
    page.reload()
    settle(page)
    press(page, "Vorschläge", "Tasse")
    press(page, "Tasten", "Groß", "Ü", "Groß", "ß")
    press(page, "Aktionen", "Sprechen")
    expect(page.locator("#message")).to_have_value("eine Tasse Üß")
    assert (languages(page), page.evaluate("voiced")) == (["de"] * 4, ["de", "de_DE"])
    click(page, "#next-model")
    press(page, "Actions", "Speak")
    assert (languages(page), page.evaluate("voiced")) == (["en", "fi", "fi", "fi"], ["fi", "en-GB"])
    expect(page.get_by_role("status")).to_contain_text("no voice for this language")


def test_one_switch_changes_the_model_and_takes_back_what_another_learned(hosting, holding, visit):
    models = holding("de", "en")
    page = visit(hosting(models))
    write(page, "Ich schlummere")
    start_scanning(page)
    choose(page, "Neue Nachricht", "Menü")
    assert "schlummere" in learned(models.chosen("de").profile)
    choose(page, "Optionen", "English", "Menu", "Messages", "Take back Ich schlummere", "Words")
    assert learned(models.chosen("de").profile) == {}


def test_a_chosen_model_that_is_no_longer_held_gives_way_to_the_first(hosting, holding, visit):
    page = visit(hosting(holding("es")), "localStorage.model = 'de'")
    sent = asked(page, "suggest")
    press(page, "Teclas", "abrir interrogación", "ñ", "á", "cerrar interrogación")
    expect(page.locator("#message")).to_have_value("¿ñá?")
    assert {fields["model"] for fields in sent} == {"es"} and page.locator("#next-model").is_hidden()


def test_french_is_spaced_as_the_library_spaces_it(hosting, holding, visit):
    page = visit(hosting(holding("fr")))
    write(page, "Comment ça v")
    press(page, "Suggestions", "va")
    press(page, "Touches", "point d’interrogation", "point d’exclamation", "Maj", "É")
    expect(page.locator("#message")).to_have_value("Comment ça va ?! É")
    write(page, "Oui, mer")
    press(page, "Suggestions", "merci")
    page.keyboard.type("! Je voudrais de l'")
    settle(page)
    press(page, "Suggestions", "l'eau")
    expect(page.locator("#message")).to_have_value("Oui, merci ! Je voudrais de l'eau ")
