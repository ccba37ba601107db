"""Runs the code and commands of a page, in order, as a reader would from the root of a clone."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="the pages' commands are for sh"),
]


def blocks(page):
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (ROOT / page).read_text("utf-8"))


def follow(page, folder):
    """A block that opens with `# name.py` or `# name.toml` is that file. What `make` does, CI has done."""
    script = [f'pip() {{ python -m pip "$@" --target "{folder}/installed"; }}']  # Spares our environment.
    for language, code in blocks(page):
        if named := re.match(r"# (\w+\.(py|toml))\n", code):
            script.append(f"cat > {named[1]} <<'END'\n{code}END")
        elif language == "python":
            script.append(f"python - <<'END'\n{code}END")
        elif language == "sh":
            script += [line for line in code.splitlines() if not line.startswith("make ")]
    (folder / "examples").symlink_to(ROOT / "examples")
    environment = os.environ | {
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
        "PYTHONPATH": os.pathsep.join(
            filter(None, [os.environ.get("PYTHONPATH"), str(folder / "installed")])
        ),
    }
    done = subprocess.run(
        ["sh", "-ec", "\n".join(script)], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0 and "warning:" not in done.stderr, done.stdout + done.stderr
    return done.stdout


def test_the_readme(tmp_path):
    assert "95% interval" in follow("README.md", tmp_path)
    assert (tmp_path / "en-topic" / "topic.json").exists()


def test_the_plugin_tutorial(tmp_path):
    printed = follow("docs/guides/plugins.md", tmp_path)
    sample = next(code for language, code in blocks("docs/guides/plugins.md") if language == "text")
    labels = re.findall(r"(?m)^\w[\w ]{,10}\w(?=  )", sample)
    assert len(labels) == 6 and all(f"\n{label}  " in printed for label in labels)
    assert re.search(r"(?m)^pairs +scorer +rerank_pairs", printed)
