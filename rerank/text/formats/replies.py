"""Telling what a mail's sender wrote from quoted replies, forwarded mail and signatures."""

import re

_WROTE = r"wrote|writes|skrev|schrieb|a écrit|escribió|escreveu|ha scritto|schreef|kirjoitti|napisał|написал"
_ATTRIBUTION = re.compile(rf"(?=.*(?:{_WROTE}))(?=.*(?:\d:\d\d|\d{{4}}|@)).*:\s*$", re.IGNORECASE)
_OPENS_ATTRIBUTION = re.compile(r"(?:On|Den|Am|Le|El|Il|Op|Em) .*\d")
_FROM = re.compile(r"\*?(?:From|Från|Von|De|Da|Van|Fra|Lähettäjä|Od)\s?:\*? ")
_NEXT_HEADER = re.compile(
    r"\*?(?:Sent|Date|To|Skickat|Datum|Till|Gesendet|An|Envoyé|À|"
    r"Enviado(?: el)?|Fecha|Para|Inviato|Verzonden|Sendt)\s?:"
)
_END = re.compile(
    r"""--\s?$ | _{20,}\s*$ | Begin\ forwarded\ message:
    | -{2,}+\s?[^-]*(?:message|meddelande|nachricht|mensaje|messaggio|bericht)[^-]*-{2,}\s*$""",
    re.VERBOSE | re.IGNORECASE,
)
_ADVERTISEMENT = re.compile(
    r"(?:Sent from|Get Outlook for|Skickat från|Von meinem|Envoyé de|Enviado desde)\b.{0,30}"
    r"(?:iPhone|iPad|Android|iOS|Galaxy|Samsung|BlackBerry|phone|Windows|Outlook|Mail).{0,20}$"
)
_LONGEST_MARKER = 300


def own_text(body: str) -> str:
    """The body's own lines. Answers between and below `>` quotations stay; an unmarked quotation ends the text."""
    lines = body.split("\n")
    filled = [(index, line.strip()[:_LONGEST_MARKER]) for index, line in enumerate(lines) if line.strip()]
    following = [line for _, line in filled[1:]] + ["", ""]
    for (index, line), second, third in zip(filled, following, following[1:], strict=False):
        if _END.match(line) or (_FROM.match(line) and _NEXT_HEADER.match(second)):
            return "\n".join(lines[:index])
        is_unwanted = line.startswith(">") or _ADVERTISEMENT.match(line)
        if is_unwanted or _introduces_quotation(line, second) or _is_broken_attribution(line, second, third):
            lines[index] = ""
        elif _ATTRIBUTION.match(line) or re.fullmatch(rf"(?:{_WROTE})\s?:", line):
            return "\n".join(lines[:index])
    return "\n".join(lines)


def _introduces_quotation(line: str, second: str) -> bool:
    return second.startswith(">") and line.endswith(":") and bool(re.search(rf"{_WROTE}|@|\d:\d\d", line))


def _is_broken_attribution(line: str, second: str, third: str) -> bool:
    """Whether `On Monday, Tom <tom@example.com> wrote:` was wrapped after `line`."""
    if not _OPENS_ATTRIBUTION.match(line):
        return False
    is_whole = _ATTRIBUTION.match(f"{line} {second}") and not _OPENS_ATTRIBUTION.match(second)
    return not line.endswith(":") and bool(is_whole) and (third.startswith(">") or "@" in line + second)
