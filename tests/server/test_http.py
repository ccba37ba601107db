import http.client
import json
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from rerank.server.operations import LARGEST_IMPORT, LARGEST_REQUEST

FRIEND = "http://localhost:3000"
TOKEN = "a-token-made-for-this-test"


@pytest.fixture(scope="module")
def address(serving, tiny, tmp_path_factory):
    with serving(
        "-m", tiny, "-p", tmp_path_factory.mktemp("http") / "me.db", "--allow-origin", FRIEND
    ) as address:
        yield address


def send(address, path, body=b"{}", method="POST", **headers):
    headers = {"Content-Type": "application/json"} | {
        name.replace("_", "-"): value for name, value in headers.items()
    }
    with closing(http.client.HTTPConnection(urlsplit(address).netloc)) as connection:
        connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body, headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        return response


def test_it_listens_on_loopback_and_suggests(address):
    assert address.startswith("http://127.0.0.1:")
    answer = send(address, "/v1/suggest", {"text": "a cup of "}, Origin=address.rstrip("/"))
    assert json.loads(answer.text)["suggestions"][0]["word"] == "tea"


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "https://stranger.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Host": "stranger.example", "Origin": "http://stranger.example"}, 403),
        ({"Host": "localhost.stranger.example"}, 403),
        ({"Host": ""}, 403),
        ({"Content_Type": "text/plain"}, 415),
    ],
)
def test_a_strangers_page_can_neither_read_nor_change_the_profile(address, headers, status):
    for path, body in (("/v1/learn", {"text": "Planted"}), ("/v1/words", {})):
        response = send(address, path, body, **headers)
        assert (response.status, response.getheader("Access-Control-Allow-Origin")) == (status, None)
    assert "Planted" not in send(address, "/v1/words", Host="localhost").text


def test_only_a_named_origin_passes_the_browsers_check(address):
    asking = {"Access_Control_Request_Method": "POST", "Access_Control_Request_Headers": "content-type"}
    for origin, allowed in ((FRIEND, FRIEND), ("https://stranger.example", None)):
        before = send(address, "/v1/info", None, "OPTIONS", Origin=origin, **asking)
        for response in (before, send(address, "/v1/info", Origin=origin)):
            assert response.getheader("Access-Control-Allow-Origin") == allowed


def test_a_request_is_limited_in_size_however_it_is_sent(address):
    assert send(address, "/v1/learn", b"", Content_Length=str(10**12)).status == 413
    assert send(address, "/v1/learn", iter([b" " * LARGEST_REQUEST, b"{}"])).status == 413


def test_an_import_may_be_larger_and_can_be_exported_and_erased(address):
    files = [{"text": "I saw Quenby." + " " * LARGEST_REQUEST}]
    assert json.loads(send(address, "/v1/import", {"files": files}).text)["distinct_words"] == 3
    assert send(address, "/v1/import", b"", Content_Length=str(LARGEST_IMPORT + 1)).status == 413
    assert "Quenby" in send(address, "/v1/export").text
    assert send(address, "/v1/erase").status == 200
    assert "Quenby" not in send(address, "/v1/export").text


def test_mistakes_get_one_line_of_json(address):
    for status, *request in (
        (400, "/v1/suggest", b"{"),
        (400, "/v1/suggest", b"[" * 100_000),
        (404, "/v1/sugest"),
        (405, "/v1/words", None, "GET"),
    ):
        response = send(address, *request)
        assert (response.status, list(json.loads(response.text))) == (status, ["error"])


def test_a_token_guards_every_operation_and_a_failed_save_is_503(serving, tiny):
    with serving("-m", tiny, "-p", tiny / "vocabulary.txt" / "me.db", token=TOKEN) as address:
        for authorization, status in (("", 401), ("Bearer wröng", 401), (f"Bearer {TOKEN}", 200)):
            assert send(address, "/v1/words", Authorization=authorization).status == status
        assert send(address, "/v1/learn", {"text": "hello"}, Authorization=f"Bearer {TOKEN}").status == 503
        assert send(address, "/v1/suggest", {"text": ""}, Authorization=f"Bearer {TOKEN}").status == 200


def test_calls_that_wait_for_a_scorer_hold_up_no_other(hosting, slow, monkeypatch):
    def ask(operation, **fields):
        return json.loads(send(address, f"/v1/{operation}", fields).text)

    monkeypatch.setattr("rerank.server.http._THREADS_A_LANE", 2)
    address = hosting(slow.models)
    with ThreadPoolExecutor(3) as pool:
        held = [pool.submit(ask, "suggest", text="a cup of ") for _ in range(3)]
        assert slow.waiting.acquire(timeout=30) and slow.waiting.acquire(timeout=30)
        quick = ask("suggest", text="a cup of ", time_limit=0)
        others = [ask("suggest", text="a cup of ", model="quick"), ask("learn", text="Hello"), ask("info")]
        assert not any(call.done() for call in held)
        slow.event.set()
    assert (quick["late"], quick["suggestions"][0]["word"]) == (["slow"], "tea")
    assert not any("error" in answer for answer in others)
    assert [call.result()["suggestions"][0]["word"] for call in held] == ["hood"] * 3


def test_a_request_chooses_its_model(hosting, holding):
    address = hosting(holding("en", "de"))
    assert "Tasse" in send(address, "/v1/suggest", {"text": "eine ", "model": "de"}).text
    for model in ("fr", ["de"]):
        assert send(address, "/v1/suggest", {"text": "", "model": model}).status == 400
    schemas = json.loads(send(address, "/openapi.json", None, "GET").text)["components"]["schemas"]
    assert all("model" in schema["properties"] for name, schema in schemas.items() if "Request" in name)


def test_it_refuses_to_start_unsafely(refusal, tiny, monkeypatch):
    monkeypatch.delenv("RERANK_TOKEN", raising=False)
    assert "RERANK_TOKEN" in refusal("serve", "-m", tiny, "--host", "0.0.0.0")
    assert "not an origin" in refusal("serve", "-m", tiny, "--allow-origin", "*")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in refusal("serve", "-m", tiny, "--port", taken.getsockname()[1])
    monkeypatch.setenv("RERANK_TOKEN", "short")
    assert "too weak" in refusal("serve", "-m", tiny)


def test_clients_at_once_get_the_right_answers(tiny, sample, tmp_path):
    (tmp_path / "text").write_text(sample, "utf-8")
    command = [
        Path(__file__).parents[2] / "benchmarks/clients.py",
        tmp_path / "text",
        "--seconds",
        "1",
        "--model",
        tiny,
    ]
    assert " 0 errors, 0 wrong" in subprocess.check_output([sys.executable, *command], text=True)


@pytest.mark.slow
def test_schemathesis_finds_no_server_error_and_no_answer_outside_the_schema(serving, tiny, tmp_path):
    program = Path(sys.executable).with_name("schemathesis")
    if not program.exists():
        pytest.skip("needs schemathesis")
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    with serving("-m", tiny, "-p", tmp_path / "me.db") as address:
        command = [
            program,
            "run",
            f"{address}openapi.json",
            "--checks",
            checks,
            "--max-examples",
            "30",
            "--seed",
            "0",
        ]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
