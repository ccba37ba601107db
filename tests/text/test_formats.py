"""Texts: each format gives what a reader sees, and plain text stays plain."""

import base64
import io
import zipfile
from email.message import EmailMessage

import pytest

from rerank import RerankError, RerankWarning, read_lines
from rerank.text.documents import open_document, read_texts
from rerank.text.places import read_placed
from rerank.text.source import Upload

SAID = ["Is the café open?", "Ask Zorba: he knows"]


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def upload(content):
    return Upload("file", content if isinstance(content, bytes) else content.encode())


def lines(content):
    return list(read_texts(upload(content), None, "en"))


def mail(body, subtype="plain", **options):
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "Åsa Ek <asa@example.org>", "bo@example.org", "Hi"
    message.set_content(body, subtype, **options)
    return message


@pytest.mark.parametrize(
    "stamp",
    [
        "31/01/2025, 19:05 - ",
        "1/31/25, 7:05\u202fPM - ",
        "31.01.25, 19:05 - ",
        "2025-01-31 19:05 - ",
        "31/1/25, 7:05 p. m. - ",
        "31.1.2025 klo 19.05 - ",
        "31/01/2025 à 19:05 - ",
        "2025. 1. 31. 오후 7:05 - ",
        "[31/01/2025, 19:05:09] ",
        "[1/31/25, 7:05:09\u202fPM] ",
        "[2025/1/31 下午7:05:09] ",
        "[19:05, 31/01/2025] ",
    ],
)
def test_a_chat_gives_what_people_typed(stamp):
    rows = [
        "Messages are end-to-end encrypted.",
        f"Åsa: {SAID[0]}\n{SAID[1]} <This message was edited>",
        'Bo changed the subject to "Plan: lunch"',
        "Bo: <Medien ausgeschlossen>",
        "Bo: \u200eimage omitted",
        "Family: \u200eÅsa added you",
        "Bo: IMG-1.jpg (file attached)",
        "Bo: This message was deleted",
        "+46 70 000 00 00: Yes",
    ]
    chat = "".join(f"{stamp}{row}\r\n" for row in rows)
    with open_document(upload(chat), None, "en") as document:
        found = [(each.sender, each.text) for each in document.items()]
    assert found == [("Åsa", "\n".join(SAID)), ("+46 70 000 00 00", "Yes")]
    assert lines(zipped({"_chat.txt": chat, "a.jpg": b"\xff\xd8\xff", "b.txt": "no"})) == [*SAID, "Yes"]


@pytest.mark.parametrize("cte", ["quoted-printable", "base64", "8bit"])
@pytest.mark.parametrize("charset", ["utf-8", "iso-8859-1"])
def test_a_mail_gives_its_decoded_body(cte, charset):
    message = mail("\n".join(SAID), cte=cte, charset=charset)
    assert lines(bytes(message)) == SAID
    message.add_alternative("<p>twice</p>", "html")
    message.add_attachment("attached", filename="a.txt")
    message.add_attachment(mail("enclosed"))
    assert (
        lines((b"From asa@example.org Fri Jan 31 19:05:09 2025\n" + bytes(message) + b"\n") * 2) == SAID * 2
    )


@pytest.mark.parametrize(
    "body",
    [
        "{}\n{}\n\nOn Fri, 31 Jan 2025 at 19:05, Bo <bo@example.org> wrote:\n> theirs",
        "{}\n{}\n\nOn Fri, 31 Jan 2025 at 19:05, Bo Ek <\nbo@example.org> wrote:\n\n> theirs",
        "Am 31.01.2025 um 19:05 schrieb Bo:\n> theirs\n{}\n> more\n{}\n-- \nÅsa Ek, manager",
        "{}\n{}\n-----Original Message-----\nFrom: Bo\n\ntheirs",
        "{}\n{}\n\nFrån: Bo\nSkickat: i går\n\ntheirs",
        "{}\n{}\n\nSent from my iPhone",
    ],
)
def test_replies_and_signatures_are_left_out(body):
    assert lines(bytes(mail(body.format(*SAID)))) == SAID


def test_padded_lines_and_a_stray_null_change_nothing():
    long = " ".join(SAID * 3)
    assert lines(bytes(mail(long, cte="quoted-printable")).replace(b"\n", b"  \n")) == [long]
    assert lines("a few words, and then a\0 null and some more of them to end with")[0].startswith("a few")


def test_a_mail_may_be_html_only():
    page = "<div>{}<br>{}</div><div class=gmail_quote><div>Bo:</div>x</div><blockquote>theirs</blockquote>"
    assert lines(bytes(mail(page.format(*SAID), "html", cte="base64"))) == SAID


DOCX = """<w:document xmlns:w="w"><w:body><w:p><w:r><w:t>Is the ca</w:t></w:r><w:r><w:t>fé open?</w:t></w:r>
<w:del><w:r><w:delText>gone</w:delText></w:r></w:del><w:r><w:rPr><w:vanish/></w:rPr><w:t>hidden</w:t></w:r></w:p>
<w:p><w:r><w:instrText>PAGE</w:instrText><w:t>Ask Zorba: he knows</w:t></w:r></w:p></w:body></w:document>"""
ODT = """<o:d xmlns:o="o" xmlns:t="t"><t:h>Is the<t:s/><t:span>café</t:span> open?</t:h>
<t:p>Ask <o:annotation><t:p>a comment</t:p></o:annotation>Zorba: he knows</t:p></o:d>"""
DOCUMENTS = {
    "html": "<!doctype html><title>T</title><style>p{}</style><p>Is the caf&eacute;\n  <b>open</b>?"
    "<p hidden>no<p>Ask&nbsp;<a href=x>Zorba</a>: he knows<script>a<b</script><![if x]>",
    "html fragment": "<p>Is the café open?</p>\n<p>Ask Zorba: he knows</p>",
    "html in a code page": "<html><meta charset=latin1><p>Is the café open?<br>Ask Zorba: he knows".encode(
        "cp1252"
    ),
    "markdown": "## Is the _café_ **open**?\n\n```\ncode\n```\n- [x] Ask [Zorba](a/b_(c).md): he knows ![](a)",
    "front matter": "---\ntitle: T\n---\nIs the café open?\n\n> Ask `Zorba`: he knows\n\n[a]: https://example.org",
    "srt": "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<i>Is the café\nopen?</i>\n\n"
    "2\n00:00:03,000 --> 00:00:04,000\n- Ask Zorba: he knows\n",
    "vtt": "WEBVTT\nKind: captions\n\nintro\n00:01.000 --> 00:02.000 align:start\n<v Bo>Is the caf&#233; open?\n\n"
    "NOTE not\nthis\n\nnext\n00:03.000 --> 00:04.000\nAsk <00:03.500><c>Zorba</c>: he knows",
    "docx": zipped({"word/document.xml": DOCX}),
    "odt": zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": ODT}),
    "one file in a zip": zipped({"a.txt": "\n".join(SAID)}),
}


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_a_document_gives_the_text_that_a_reader_sees(kind):
    assert lines(DOCUMENTS[kind]) == SAID


@pytest.mark.parametrize(
    "text",
    [
        "From: Anna\nTo: Tom\n\nCome soon",
        "From here on we walk at 10:30\nNote: bring boots",
        "31/01/2025, 19:05 - Went out\n01/02/2025, 09:00 - Slept\n02/02/2025, 09:00 - Note: buy milk",
        "<3 you\nx < y > z",
        "<b> is the tag for bold\nI use it often\nDo you?",
        "# 1 fan\nI am *so* glad\nsee_you_soon",
        "3\nthings to do today\ntea and/or coffee",
        "Words, words, words\nThat is all, he said",
        "Name, please\nThank you, sir",
        "{sighs} I know\n[laughs] me too",
        "Room 12\nRoute 66\nI paid 1,200",
        "1\nmeet at 10:00 --> 11:00",
    ],
)
def test_text_that_only_resembles_a_format_stays_plain(text):
    assert lines(text) == text.split("\n")


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"%PDF-1.7\n", "PDF"),
        (b"{\\rtf1 hi}", "RTF"),
        (b"\xd0\xcf\x11\xe0", r"Word \.doc"),
        (zipped({"xl/workbook.xml": ""}), "xlsx.*CSV"),
        (zipped({"mimetype": "application/epub+zip"}), "EPUB"),
        (zipped({"a.txt": "a", "b.txt": "b"}), "Unpack"),
        (zipped({"word/document.xml": DOCX})[:-30], "damaged"),
        (zipped({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}), "damaged"),
        ("# text = Go\n1\tGo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n", "treebank.*--treebank"),
        ('{"messages": [{"text": "hi"}]}', "JSON"),
        ('{"rerank_profile": 1}', "profile import"),
        ("BEGIN:VCARD\nFN:Bo\nEND:VCARD", "vCard"),
    ],
    ids=range(12),
)
def test_a_format_that_is_not_read_is_refused_by_name(content, name):
    with pytest.raises(RerankError, match=name):
        lines(content)


def test_in_a_folder_it_is_left_out_and_read_lines_stays_raw(tmp_path):
    (tmp_path / "a").write_text("<p>one</p>")
    (tmp_path / "b").write_text('{"a": 1}')
    with pytest.warns(RerankWarning, match="b is JSON"):
        assert list(read_texts(tmp_path, None, "en")) == ["one"]
    assert list(read_lines(tmp_path / "a")) == ["<p>one</p>"]


@pytest.mark.parametrize(
    "text",
    [
        "fine\nan\u00add \x1b[31mopne\x1b[0m",
        "<html>\n<p title='opne'>caf&eacute;\n   &amp; <b>opne</b>",
        "# Title\n\n- **a** [b](c/opne.md) opne",
        "1\n00:00:01,000 --> 00:00:02,000\nfirst\n<i>is opne</i>",
        "31/01/2025, 19:05 - Bo: hi\n31/01/2025, 19:06 - Bo: is opne",
        "From: opne@example.org\nTo: x\nContent-Transfer-Encoding: quoted-printable\n\ncaf=C3=A9 =\nis opne",
        "count,word\n3,opne",
    ],
)
def test_a_word_s_place_is_that_in_the_file(text):
    found = [line for line in read_placed(upload(text), None, "en") if "opne" in line.text]
    last = text.split("\n")[-1]
    assert [line.place(line.text.index("opne")) for line in found] == [
        (text.count("\n") + 1, last.rindex("opne") + 1)
    ]


def test_every_command_reads_a_text_alike(cli, trained, tiny, sample, tmp_path):
    page = "<html>" + "".join(f"<p class=zzz>{line}</p>" for line in sample.splitlines())
    assert (trained(page) / "ngram.safetensors").read_bytes() == (tiny / "ngram.safetensors").read_bytes()
    body = base64.b64encode(b"The \x1b[31mopne\x1b[0m hood").decode()
    (tmp_path / "a").write_text(f"From: a@example.org\nTo: b\nContent-Transfer-Encoding: base64\n\n{body}")
    assert "words    3\n" in cli("evaluate", tmp_path / "a", "-m", tiny).out
    assert cli("check", tmp_path / "a", "-m", tiny, "-k", 1).out == f"{tmp_path / 'a'}:5:1: opne -> open\n"
