"""Tables with a row of headings: word lists, shortcuts and contacts, headed in any of several languages."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rerank.text.controls import storable
from rerank.text.formats import cells
from rerank.text.formats.items import Entry
from rerank.text.source import LINES_SAMPLED

_HEADINGS = {
    "word": "word, words, phrase, phrases, term, token, entry, lemma, wordform, ord, fras, wort, "
    "wörter, begriff, mot, mots, palabra, palabras, frase, parola, palavra, woord, sana, słowo,"
    " slovo, слово, சொல், வார்த்தை, शब्द",
    "expansion": "expansion, replacement, text, with, meaning, ersättning, ersetzung, remplacement, texte, "
    "texto",
    "shortcut": "shortcut, shortcuts, abbreviation, abbr, replace, trigger, genväg, förkortning, "
    "kortkommando, kürzel, abkürzung, kurzbefehl, raccourci, abréviation, atajo, abreviatura, "
    "abbreviazione, afkorting",
    "count": "count, counts, frequency, freq, uses, occurrences, n, antal, antall, frekvens, "
    "förekomster, anzahl, häufigkeit, frequenz, fréquence, effectif, frecuencia, cantidad, "
    "recuento, veces, frequenza, conteggio, frequência, contagem, aantal, frequentie, määrä, "
    "lukumäärä, liczba, počet, частота, எண்ணிக்கை, संख्या, आवृत्ति",
    "name": "name, names, full name, display name, contact, contact name, namn, navn, nom, nombre, "
    "nome, naam, nimi, имя, பெயர், नाम",
    "first": "first name, firstname, first, given name, forename, förnamn, fornavn, vorname, prénom, "
    "voornaam, etunimi",
    "middle": "middle name, additional name, mellannamn, weitere vornamen",
    "last": "last name, lastname, last, family name, surname, surnames, efternamn, etternavn, nachname,"
    " familienname, nom de famille, apellido, apellidos, cognome, sobrenome, achternaam, "
    "sukunimi",
    "nickname": "nickname, smeknamn, spitzname, surnom, apodo",
    "other": "rank, id, no, nr, index, rang, rango, class, pos, tag, note, notes, comment, category, "
    "language, length, year, date, percent, share, zipf, phone, phone number, telephone, tel, "
    "mobile, number, email, e mail, address, telefon, telefonnummer, mobil, nummer, téléphone, "
    "teléfono, e post",
}
_ROLES = {heading: role for role, headings in _HEADINGS.items() for heading in headings.split(", ")}
_NAMES = ("name", "first", "last")
_TITLE_LINES = 5


class Heading(NamedTuple):
    line: int
    separator: str
    titles: list[str]
    roles: list[str]
    """Of each column; empty if its title is unknown."""

    @property
    def is_evident(self) -> bool:
        """Whether two titles are known, which a line of prose seldom achieves."""
        return len({title.lower() for title, role in zip(self.titles, self.roles, strict=True) if role}) > 1


def find_heading(opening: Sequence[str]) -> Heading | None:
    """The row of headings, of two or more columns, if it is among the first lines that have text."""
    filled = ((number, line) for number, line in enumerate(opening, 1) if line.strip(" \t;,"))
    for place, (number, line) in enumerate(itertools.islice(filled, _TITLE_LINES)):
        for separator in (*cells.SEPARATORS, "|"):
            titles = cells.split(line, separator)
            heading = Heading(number, separator, titles, _roles(titles))
            if sum(map(bool, titles)) < 2 or not {"word", "count", "shortcut", *_NAMES}.intersection(
                heading.roles
            ):
                continue
            is_data = any(cells.number(title) is not None or cells.is_contact(title) for title in titles)
            is_prose = ", " in line or "; " in line
            if not is_data and (heading.is_evident or not (is_prose or (place and len(titles) < 3))):
                return heading
    return None


def is_lone_heading(line: str) -> bool:
    """Whether a list's first line is the heading of its one column. `mot` and `first` are more likely entries."""
    title = line.strip(' \t";,')
    role = _roles([title])[0]
    is_english = re.fullmatch(r"(?i)words?|phrases?|(?:first |last |sur)?names?", title)
    return bool(is_english or (role in ("word", "name") and title[0].isupper()))


def read_table(lines: Iterable[str], heading: Heading, name: str) -> Iterator[Entry]:
    """The entries of the rows below the heading. Columns that hold no word, name or count are passed over."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=heading.separator, skipinitialspace=True)
    rows = ((heading.line + reader.line_num, [cell.strip() for cell in row]) for row in reader)
    opening = list(itertools.islice(rows, LINES_SAMPLED))
    roles = _settled(heading, [row for _, row in opening], name)
    columns = {role: roles.index(role) for role in roles}
    mark = cells.decimal_mark(cell for _, row in opening for cell in row)
    for line, row in itertools.chain(opening, rows):
        if any(row[len(roles) :]):
            raise cells.bad_row(
                name, line, "more cells than headings", f"Quote a cell that has {heading.separator!r}"
            )
        if row == heading.titles or not "".join(row).strip("-:"):
            continue
        found = {role: row[column] for role, column in columns.items() if column < len(row)}
        text = _text(found)
        if (count := cells.number(found.get("count", ""), mark)) is None and found.get("count") and text:
            cause = f"the {heading.titles[columns['count']].lower()} is not a number"
            raise cells.bad_row(name, line, cause, "Mend it, or leave it empty")
        if len(row) == 1 < len(roles) and re.search(r"\t|[;,]\S", text):
            raise cells.bad_row(
                name, line, "the row is not divided as the headings are", "Save the sheet as CSV again"
            )
        yield Entry(text, count, line, found.get("shortcut", ""))
        yield Entry(found.get("nickname", ""), None, line)


def _roles(titles: list[str]) -> list[str]:
    keys = [" ".join(re.sub(r"[-_.:*]|\(.*", " ", storable(title[:60]).lower()).split()) for title in titles]
    # French heads a count with `nombre`, which is Spanish for a name.
    return [
        "count" if key == "nombre" and {"mot", "mots", "nom"} & set(keys) else _ROLES.get(key, "")
        for key in keys
    ]


def _settled(heading: Heading, rows: list[list[str]], name: str) -> list[str]:
    """The roles, with the words' column found if its title is unknown. Numbers that might be counts are refused."""
    roles = list(heading.roles)
    unknown = [column for column, role in enumerate(roles) if not role and heading.titles[column]]
    values = {column: [row[column] for row in rows if any(row[column : column + 1])] for column in unknown}
    numeric = [each for each in unknown if values[each] and None not in map(cells.number, values[each])]
    if not {"word", "expansion", *_NAMES}.intersection(roles):
        textual = [column for column in unknown if column not in numeric]
        if len(textual) != 1:
            raise cells.bad_row(name, heading.line, "cannot tell which column has the words", "Head it word")
        roles[textual[0]] = "word"
    if numeric and "word" in roles and "count" not in roles and "shortcut" not in roles:
        cause = f"cannot tell what the numbers under {heading.titles[numeric[0]][:40]!r} are"
        raise cells.bad_row(name, heading.line, cause, "Head that column count, or remove it")
    return roles


def _text(found: dict[str, str]) -> str:
    if "word" in found or found.get("shortcut"):
        return found.get("word") or found.get("expansion", "")
    first, middle, last, whole = (found.get(role, "") for role in ("first", "middle", "last", "name"))
    if ("first" in found) != ("last" in found) and (first or last) not in whole:
        # Beside only one part of a name, `name` heads the other: Prénom and Nom, or Name and Surname.
        first, last = first or whole, last or whole
    elif whole:
        return "" if cells.is_contact(whole) else whole
    return " ".join(filter(None, (first, middle, last))) or (
        "" if "name" in found else found.get("expansion", "")
    )
