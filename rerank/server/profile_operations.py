"""The operations that read and change the person's profile."""

import heapq
import itertools
import sys

from rerank.errors import RerankError
from rerank.pipeline.predictor import Predictor
from rerank.server import messages


def learn(predictor: Predictor, request: messages.LearnRequest) -> messages.Done:
    """Remember a finished text, unless private mode is on."""
    predictor.learn(request.text)
    return messages.Done()


def unlearn(predictor: Predictor, request: messages.LearnRequest) -> messages.Unlearned:
    """Take back one learn of this text."""
    return messages.Unlearned(found=predictor.unlearn(request.text))


def forget(predictor: Predictor, request: messages.WordRequest) -> messages.Forgotten:
    """Remove all that was learned of a word or phrase."""
    gone = predictor.forget(request.word)
    return messages.Forgotten(words=gone.words, phrases=gone.phrases)


def block(predictor: Predictor, request: messages.WordRequest) -> messages.Done:
    """Never offer a word."""
    predictor.block(request.word)
    return messages.Done()


def allow(predictor: Predictor, request: messages.WordRequest) -> messages.Done:
    """Undo a block, and let a word through the filters."""
    predictor.allow(request.word)
    return messages.Done()


def set_shortcut(predictor: Predictor, request: messages.ShortcutRequest) -> messages.Done:
    """Offer an expansion whenever a shortcut has been typed."""
    predictor.profile.set_shortcut(request.shortcut, request.expansion)
    return messages.Done()


def set_modes(predictor: Predictor, request: messages.ModesRequest) -> messages.Done:
    """Switch private mode or known-words mode. What is left out stays as it is."""
    predictor.profile.set_modes(private=request.private, known_words=request.known_words)
    return messages.Done()


def words(predictor: Predictor, request: messages.WordsRequest) -> messages.Words:
    """The words, blocks and shortcuts that the profile holds."""
    sought = predictor.language.fold(request.containing)
    found = [word for word in predictor.profile.learned_words() if sought in word.key]
    commonest = heapq.nlargest(request.limit, found, key=lambda word: word.uses)
    choices = predictor.profile.choices
    counts = {word.spelling: word.uses for word in commonest}
    return messages.Words(counts, sorted(choices.blocked), sorted(choices.allowed), dict(choices.shortcuts))


def phrases(predictor: Predictor, request: messages.WordsRequest) -> messages.Phrases:
    """The sentences that the profile holds."""
    fold, limit = predictor.language.fold, min(request.limit, sys.maxsize)
    sought = fold(request.containing)
    learned = predictor.profile.learned_phrases(sys.maxsize if sought else limit)
    return messages.Phrases(dict(itertools.islice((row for row in learned if sought in fold(row[0])), limit)))


def export(predictor: Predictor, request: messages.Request) -> messages.Exported:
    """The whole profile, but for its modes."""
    from rerank.profile.export import export_text

    return messages.Exported("".join(export_text(predictor.profile)))


def import_(predictor: Predictor, request: messages.ImportRequest) -> messages.Imported:
    """Learn from the content of texts, word lists, chats, mail or exports: all of them, or none."""
    from rerank.profile.importing import import_files
    from rerank.text.source import Upload

    if request.encoding and any(file.text is not None for file in request.files):
        raise RerankError("A file sent as text is decoded already. Leave out encoding, or send it as base64.")
    uploads = [Upload(file.name, _content(file)) for file in request.files]
    taken = import_files(predictor.profile, uploads, request.word_lists, request.encoding, request.me)
    return messages.Imported(files=taken.files, distinct_words=taken.distinct_words)


def erase(predictor: Predictor, request: messages.Request) -> messages.Done:
    """Remove every word, phrase, block and shortcut, for good. The modes stay."""
    predictor.profile.erase()
    return messages.Done()


def _content(file: messages.File) -> bytes:
    if file.text is not None and file.base64 is None:
        return file.text.encode(errors="replace")
    if file.base64 is not None and file.text is None:
        return file.base64
    raise RerankError("A file needs its content, as either text or base64. Give one: no path is opened.")


ALL = (learn, unlearn, forget, block, allow, set_shortcut, set_modes, words, phrases, export, import_, erase)
