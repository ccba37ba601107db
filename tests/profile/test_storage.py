import os
import random
import shutil
import sqlite3
import stat
import subprocess
import sys
import tempfile
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rerank
from rerank.profile import connections, schema

ROOT = Path(__file__).parents[2]

posix = pytest.mark.skipif(os.name != "posix", reason="needs Unix permissions and limits")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "me.db"


def words(predictor, text):
    return [suggestion.word for suggestion in predictor.suggest(text)]


def counts(predictor):
    return {word.key: word.uses for word in predictor.profile.words()}


def python(program, *arguments):
    return subprocess.Popen(
        [sys.executable, "-c", program, *map(str, arguments)], stdout=subprocess.PIPE, text=True
    )


def saved(model, path, text="I met Zorba"):
    predictor = rerank.load(model, profile=path)
    predictor.learn(text)
    predictor.block("tea")
    predictor.profile.close()


@posix
def test_the_file_is_made_by_the_first_lesson_for_its_owner_alone(tiny, tmp_path):
    predictor = rerank.load(tiny, profile=tmp_path / "new ?#%" / "me.db")
    predictor.suggest("I met Zorba ")
    predictor.forget("Zorba")
    predictor.learn(" ... ")
    assert not list(tmp_path.iterdir())
    predictor.learn("I met Zorba")
    assert {stat.S_IMODE(file.stat().st_mode) for file in tmp_path.rglob("*")} == {0o700, 0o600}


def test_suggesting_without_a_profile_imports_neither_sqlite_nor_a_server():
    program = "import rerank, sys; rerank.load(scorers={'history': 1}).suggest('a '); print(*sys.modules)"
    modules = python(program).communicate()[0].split()
    assert "rerank_plugins.history" in modules and not {"sqlite3", "starlette"} & set(modules)


def test_a_profile_of_the_first_release_opens(tiny, path):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(Path(__file__).with_name("version-1.sql").read_text("utf-8"))
    predictor = rerank.load(tiny, profile=path, strict=True)
    predictor.learn("Zorba")
    assert counts(predictor)["zorba"] == 2
    assert "met Zorba" in words(predictor, "I m")
    assert "any time" in words(predictor, "like at")
    assert "tea" not in words(predictor, "a cup of ")


def test_a_copy_of_the_main_file_is_whole_while_it_is_open(tiny, path, tmp_path):
    predictor = rerank.load(tiny, profile=path)
    predictor.learn("Zorba")
    subprocess.run(
        [sys.executable, "-c", "import shutil; shutil.copy('me.db', 'copy.db')"], cwd=tmp_path, check=True
    )
    assert counts(rerank.load(tiny, profile=tmp_path / "copy.db")) == {"zorba": 1}


def test_processes_and_threads_share_a_new_profile(tiny, path):
    predictor = rerank.load(tiny, profile=path, strict=True)
    program = "import rerank, sys\np = rerank.load(sys.argv[1], profile=sys.argv[2])\nprint(flush=True)\n"
    others = [python(program + "for _ in range(40): p.learn('Zorba')", tiny, path) for _ in range(2)]
    for other in others:
        other.stdout.readline()
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(lambda _: (predictor.learn("Zorba"), predictor.suggest("Z")), range(40)))
    assert [(other.communicate()[0], other.returncode) for other in others] == [("", 0)] * 2
    assert counts(predictor) == {"zorba": 120}


def test_what_another_changes_is_seen_at_the_next_key(tiny, path):
    reader, writer = (rerank.load(tiny, profile=path, strict=True) for _ in range(2))
    for change, offered in (
        (writer.learn, True),
        (writer.block, False),
        (writer.allow, True),
        (writer.forget, False),
    ):
        change("Zorba")
        assert ("Zorba" in words(reader, "Zo")) == offered


def test_suggestions_do_not_wait_for_a_writer(tiny, path):
    saved(tiny, path)
    with closing(sqlite3.connect(path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert words(rerank.load(tiny, profile=path), "Zo") == ["Zorba"]


@posix
def test_learning_goes_to_a_new_file_if_the_old_one_is_deleted(tiny, path):
    predictor = rerank.load(tiny, profile=path)
    predictor.learn("Zorba")
    assert words(predictor, "Zo") == ["Zorba"]
    path.unlink()
    predictor.learn("Quentin")
    assert counts(predictor) == counts(rerank.load(tiny, profile=path)) == {"quentin": 1}


def test_kills_lose_nothing_acknowledged(tiny):
    command = [sys.executable, ROOT / "benchmarks/kills.py", "--kills", "3", "--model", tiny]
    assert " 0 lost" in subprocess.run(command, capture_output=True, text=True, check=True).stdout


FAULTY_DISK = """
import os, resource, sys, rerank
model, path, fault, moment = sys.argv[1:]
rerank.load(model, scorers={"history": 1}).learn("This imports all that is needed.")

def strike():
    if fault == "full":
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, -1))
    else:
        os.chmod(path, 0o444)
        os.chmod(os.path.dirname(path), 0o555)

if fault == "full" and moment == "before":
    strike()
predictor = rerank.load(model, profile=path, strict=True)
if fault == "read-only":
    predictor.profile.close()
    strike()
    if os.geteuid() == 0:
        os.setuid(65534)
elif moment == "after":
    strike()
try:
    predictor.learn("Quentin")
except rerank.ProfileError as error:
    print(error)
print(predictor.suggest("Zo")[0].word, predictor.suggest("a cup of ")[0].word != "tea")
if fault == "full":
    resource.setrlimit(resource.RLIMIT_FSIZE, (-1, -1))
    predictor.learn("Quentin")
    assert predictor.suggest("Qu")[0].word == "Quentin"
"""


@posix
@pytest.mark.parametrize(
    ("fault", "moment"), [("full", "before"), ("full", "after"), ("read-only", "before")]
)
def test_a_faulty_disk_is_a_clear_error_and_suggestions_go_on(tiny, fault, moment):
    with tempfile.TemporaryDirectory() as folder:  # Unlike pytest's, another user can reach it.
        path = Path(folder, "me.db")
        saved(tiny, path)
        child = python(FAULTY_DISK, tiny, path, fault, moment)
        error, suggested = child.communicate()[0].splitlines()
        assert error.startswith("Cannot save to the profile") and fault in error
        assert (suggested, child.returncode) == ("Zorba True", 0)
        assert counts(rerank.load(tiny, profile=path))["zorba"] == 1


@pytest.mark.parametrize(
    "damage", [lambda whole: b"junk" * 999, lambda whole: whole[:5000], lambda whole: whole[:-4096]]
)
def test_a_damaged_profile_is_set_aside_and_typing_goes_on(tiny, path, damage):
    saved(tiny, path)
    path.write_bytes(damaged := damage(path.read_bytes()))
    with pytest.warns(rerank.RerankWarning, match="set aside"):
        predictor = rerank.load(tiny, profile=path, strict=True)
    assert [file.read_bytes() for file in path.parent.glob("me.db.damaged-*[0-9a-f]")] == [damaged]
    predictor.profile.set_modes(private=False)
    predictor.learn("Quentin")
    assert words(predictor, "Qu") == ["Quentin"]


def test_words_and_blocks_are_rescued_from_damage_found_while_typing(tiny, path):
    saved(tiny, path)
    with closing(sqlite3.connect(path)) as connection:
        (page,) = connection.execute("SELECT rootpage FROM sqlite_master WHERE name = 'phrases'").fetchone()
    with path.open("r+b") as file:
        file.seek(4096 * (page - 1))
        file.write(b"\xff" * 4096)
    predictor = rerank.load(tiny, profile=path, strict=True)
    with pytest.warns(rerank.RerankWarning, match="set aside"):
        predictor.suggest("I ")
    assert words(predictor, "Zo") == ["Zorba"]
    assert "tea" not in words(predictor, "a cup of ")
    assert not predictor.profile.refresh().private


def test_a_profile_whose_modes_are_lost_comes_back_private(tiny, path):
    predictor = rerank.load(tiny, profile=path)
    predictor.profile.set_modes(private=True)
    predictor.profile.close()
    path.write_bytes(b"junk" * 999)
    with pytest.warns(rerank.RerankWarning, match="private mode is on"):
        predictor = rerank.load(tiny, profile=path)
    predictor.learn("Zorba")
    assert predictor.profile.refresh().private and not counts(predictor)


@pytest.mark.skipif(sys.platform != "linux", reason="lists open files through /proc")
@pytest.mark.parametrize("finder", ["suggest", "learn"])
def test_a_damaged_file_is_closed_before_it_is_renamed(tiny, path, monkeypatch, finder):
    def rename_as_windows_does(file, target):
        if str(file) in [os.path.realpath(each) for each in Path("/proc/self/fd").iterdir()]:
            raise PermissionError(13, "The file is being used by another process")
        os.replace(file, target)  # noqa: PTH105

    predictor = rerank.load(tiny, profile=path)
    predictor.learn("I met Zorba")
    predictor.suggest("Z")
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("DROP TABLE ngrams")
    monkeypatch.setattr(Path, "rename", rename_as_windows_does)
    with pytest.warns(rerank.RerankWarning, match="set aside"):
        getattr(predictor, finder)("I ")
    assert counts(predictor)["zorba"] == 1


def test_a_unc_path_gives_a_uri_that_sqlite_takes():
    uri = connections.file_uri(PureWindowsPath(r"\\server\share\my #1.db"))
    assert uri == "file:////server/share/my%20%231.db"
    sqlite3.connect(f"{uri}?mode=memory", uri=True).close()


@pytest.mark.parametrize("address", ["file://server/share/me.db", "file:///no/such/folder/me.db"])
def test_a_healthy_profile_that_is_out_of_reach_is_not_moved(tiny, path, monkeypatch, address):
    saved(tiny, path)
    with monkeypatch.context() as patched:
        patched.setattr(connections, "file_uri", lambda _: address)
        with pytest.warns(rerank.RerankWarning, match="Going on without"):
            predictor = rerank.load(tiny, profile=path)
        with pytest.raises(rerank.ProfileError):
            predictor.learn("Quentin")
    assert not list(path.parent.glob("*damaged*")) and counts(predictor)["zorba"] == 1


def test_a_locked_profile_is_not_moved(tiny, path, monkeypatch):
    saved(tiny, path)
    connect = connections.connect
    monkeypatch.setattr(connections, "connect", lambda path, mode="mode=rw", *_, **__: connect(path, mode, 0))
    with closing(sqlite3.connect(path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(rerank.ProfileError, match="holding"):
            rerank.load(tiny, profile=path).learn("Quentin")
    assert not list(path.parent.glob("*damaged*"))


def test_no_one_can_commit_during_a_checkpoint(tiny, path):
    saved(tiny, path)

    class Writer:
        def execute(self, statement):
            with (
                closing(sqlite3.connect(path, timeout=0)) as other,
                pytest.raises(sqlite3.Error, match="locked"),
            ):
                other.execute("BEGIN IMMEDIATE")
            self.statement = statement

    connections.checkpoint(writer := Writer(), path)
    assert "wal_checkpoint" in writer.statement


def test_schema_1_is_migrated_whole_or_not_at_all(tiny, path, monkeypatch):
    def dump():
        with closing(sqlite3.connect(path)) as connection:
            return connection.execute("PRAGMA user_version").fetchone(), list(connection.iterdump())

    shutil.copy(ROOT / "tests/released/profile-1.db", path)
    before = dump()
    reader, writer = (rerank.load(tiny, profile=path, strict=True) for _ in range(2))
    held = reader.profile.words(), reader.profile.learned_phrases(99), reader.suggest("Please ask Z")
    with monkeypatch.context() as patched, pytest.raises(rerank.ProfileError):
        patched.setattr(connections, "STEPS", (schema.STEPS[0], (*schema.STEPS[1], "SELECT nothing")))
        writer.block("tea")
    assert dump() == before
    writer.profile.set_modes(private=False)
    assert dump()[0] == (2,)
    assert (
        reader.profile.words(),
        reader.profile.learned_phrases(99),
        reader.suggest("Please ask Z"),
    ) == held
    writer.allow("Xanthe")
    assert words(reader, "see xan") == ["Xanthe"]
    assert writer.unlearn("Please ask Zorbulon to bring my ventilator.")
    assert counts(reader)["zorbulon"] == 2


@pytest.mark.parametrize("seed", range(25))
def test_no_damage_stops_typing_or_learning(tiny, path, babble, seed):
    saved(tiny, path, babble(100))
    content, rng = bytearray(path.read_bytes()), random.Random(seed)
    for _ in range(rng.choice([3, 30])):
        at = rng.randrange(100, len(content) - 40)
        content[at : at + 40] = rng.randbytes(40)
    path.write_bytes(content)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rerank.RerankWarning)
        predictor = rerank.load(tiny, profile=path)
        assert all(predictor.suggest(f"{before} ") for before in babble(5).split())
        for _ in range(2):  # The first may find the damage, and end in private mode.
            predictor.profile.set_modes(private=False)
            predictor.learn(babble(100) + "Quentin")
        assert "Quentin" in words(predictor, "Qu")


@pytest.mark.parametrize(
    ("statement", "cause"),
    [("PRAGMA user_version=99", "Upgrade"), ("PRAGMA application_id=0", "another program")],
)
def test_a_file_that_is_not_ours_to_change_is_left_alone(tiny, path, statement, cause):
    saved(tiny, path)
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(statement)
    before = path.read_bytes()
    with pytest.raises(rerank.RerankError, match=cause):
        rerank.load(tiny, profile=path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("word", ["", " ", None, "a" * 1001, "\ud800", "a\0"])
def test_what_is_no_word_is_refused(tiny, word):
    predictor = rerank.load(tiny)
    for method in (predictor.forget, predictor.block, predictor.allow):
        with pytest.raises(rerank.RerankError):
            method(word)


@pytest.fixture(scope="module")
def in_memory(tiny):
    return rerank.load(tiny, scorers={"ngram": 1, "history": 1}, strict=True)


@given(
    st.lists(st.sampled_from([*"aZé'’ .,@7%_\"\n\0\ud800🙂\u0301\u200dİ", "ab ", "x y"]), max_size=20).map(
        "".join
    )
)
def test_any_text_can_be_learned_and_typed_again(in_memory, text):
    in_memory.learn(text)
    for end in range(len(text) + 1):
        for suggestion in in_memory.suggest(text[:end]):
            assert 0 <= suggestion.start <= suggestion.end == end
            assert suggestion.word.strip().encode()
