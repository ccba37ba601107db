"""The requests and answers of both servers. Their docstrings and descriptions become the OpenAPI document."""

from typing import Annotated, Any, Literal

from msgspec import UNSET, Meta, Struct, UnsetType

from rerank.profile.store import LONGEST_ENTRY
from rerank.profile.summary import FileSummary

MOST_SUGGESTIONS = 100
LONGEST_CHECKED = 10_000

Units = Annotated[
    Literal["codepoints", "utf16", "utf8"],
    Meta(description="What spans count: utf16 for JavaScript, Java and C#; utf8 for bytes."),
]
Entry = Annotated[str, Meta(min_length=1, max_length=LONGEST_ENTRY)]
Count = Annotated[int, Meta(ge=0, le=MOST_SUGGESTIONS)]
BeforeCursor = Annotated[str, Meta(description="The text before the cursor.")]
TimeLimit = Annotated[
    Annotated[float, Meta(ge=0)] | None, Meta(description="Seconds, after which slow scorers are left out.")
]
Late = Annotated[list[str], Meta(description="If there was a time limit: the scorers that missed it.")]
Layout = Annotated[dict[str, str], Meta(description="The letters on each of the 12 keys.")]


class Request(Struct, forbid_unknown_fields=True, kw_only=True):
    model: Annotated[str | None, Meta(description="One that info lists. The first is the default.")] = None


class ScoredRequest(Request, kw_only=True):
    conversation: Annotated[list[str] | None, Meta(description="The earlier turns, oldest first.")] = None
    extra: Annotated[dict[str, Any] | None, Meta(description="The host's own values, for its scorers.")] = (
        None
    )


class SuggestRequest(ScoredRequest):
    text: BeforeCursor
    k: Count = 5
    keys: Annotated[str | None, Meta(description="Keypad digits pressed after the text.")] = None
    completions: Annotated[bool, Meta(description="Offer words longer than what was typed.")] = True
    after: Annotated[str, Meta(description="The text after the cursor.")] = ""
    repeats: Annotated[bool, Meta(description="Offer words again that this word has passed over.")] = True
    units: Units = "codepoints"
    closers: Annotated[bool, Meta(description="Also say which keys close up to a picked word.")] = False
    time_limit: TimeLimit = None


class CorrectRequest(ScoredRequest):
    word: Entry
    context: Annotated[str, Meta(description="The text before the word. Spans count from its start.")] = ""
    k: Count = 5
    after: Annotated[str, Meta(description="The text after the word.")] = ""
    units: Units = "codepoints"


class CheckRequest(ScoredRequest):
    text: Annotated[str, Meta(max_length=LONGEST_CHECKED)]
    k: Count = 5
    units: Units = "codepoints"


class LettersRequest(ScoredRequest):
    text: BeforeCursor
    time_limit: TimeLimit = None


class LearnRequest(Request):
    text: str


class WordRequest(Request):
    word: Entry


class ShortcutRequest(Request):
    shortcut: Entry
    expansion: Annotated[Entry | None, Meta(description="null removes the shortcut.")]


class ModesRequest(Request):
    private: bool | None = None
    known_words: bool | None = None


class WordsRequest(Request):
    limit: Annotated[int, Meta(ge=0)] = 1000
    containing: Annotated[str, Meta(description="List only what has this in it, in any case.")] = ""


class File(Struct, forbid_unknown_fields=True):
    """A file's content, as either text or base64. Its name is for messages, and is never opened."""

    name: Entry = "the file"
    text: str | None = None
    base64: bytes | None = None


class ImportRequest(Request):
    files: Annotated[list[File], Meta(min_length=1)]
    me: Annotated[str | list[str], Meta(description="Whose messages to take from chats and mail.")] = []
    word_lists: Annotated[bool, Meta(description="Plain texts are lists of words.")] = False
    encoding: Annotated[Entry | None, Meta(description="Of base64 files, if it is not recognised.")] = None


class Suggestion(Struct):
    """To pick it, replace the text from start up to end with insert."""

    word: str
    score: float
    kind: str
    start: int
    end: int
    parts: Annotated[dict[str, float], Meta(description="Each scorer's share of the score.")]
    insert: Annotated[str, Meta(description="The word with the spaces that a pick adds, if any.")]


class Suggestions(Struct, omit_defaults=True):
    suggestions: list[Suggestion]
    closers: Annotated[
        dict[str, str],
        Meta(description="If one of these keys comes next, this replaces the pick's last space."),
    ] = {}
    late: Late | UnsetType = UNSET


class Misspelling(Struct):
    word: str
    start: int
    end: int
    suggestions: list[Suggestion]


class Misspellings(Struct):
    misspellings: list[Misspelling]


class Letters(Struct):
    letters: Annotated[dict[str, float], Meta(description="Probabilities. A space is the end of the word.")]
    late: Late | UnsetType = UNSET


class Done(Struct):
    """The change is on the disk, if there is a profile file."""

    ok: bool = True


class Unlearned(Done, kw_only=True):
    found: Annotated[bool, Meta(description="False, with no change, if the text was never learned.")]


class Forgotten(Done, kw_only=True):
    """What was removed, as it was written."""

    words: list[str]
    phrases: list[str]


class Imported(Done, kw_only=True):
    files: list[FileSummary]
    distinct_words: int


class Exported(Struct):
    text: Annotated[str, Meta(description="The export file's content, which import takes back.")]


class Model(Struct):
    name: str
    language: str
    layout: Layout


class Info(Struct):
    language: str
    layout: Layout
    stored: Annotated[bool, Meta(description="Whether there is a profile file.")]
    private: bool
    known_words: bool
    models: Annotated[list[Model], Meta(description="All that the server holds, the default first.")]


class Words(Struct):
    words: Annotated[dict[str, int], Meta(description="The most used words, with their counts.")]
    blocked: list[str]
    allowed: list[str]
    shortcuts: dict[str, str]


class Phrases(Struct):
    phrases: Annotated[dict[str, int], Meta(description="The most used sentences, with their counts.")]


class Failure(Struct, omit_defaults=True):
    error: Annotated[str, Meta(description="One line: the cause, then the remedy.")]
    senders: Annotated[
        dict[str, int], Meta(description="If an import needs `me`: each sender's count of messages.")
    ] = {}
