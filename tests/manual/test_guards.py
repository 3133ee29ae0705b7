"""A broken command block or link fails its check."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def run_python(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, "-B", *arguments], capture_output=True, text=True, check=False)


@pytest.mark.parametrize("page, options, passes", [
    ("```sh\ndiscwave case polytropic > a.toml\n```\n\n```python\nopen('a.toml')\n```\n", [], True),
    ("```sh\ndiscwave case --no-such-flag\ntrue\n```\n", [], False),
    ("```sh\ndiscwave case no-such-case | cat\n```\n", [], False),
    ("1. In a list:\n\n   ```sh\n   false\n   ```\n", [], False),
    ("```python\nimport discwave\ndiscwave.no_such_function()\n```\n", [], False),
    ("<!-- long -->\n```sh\nfalse\n```\n", [], True),
    ("<!-- long -->\n```sh\nfalse\n```\n", ["--long"], False),
    ("<!-- long -->\n```sh\ntrue\n```\n\n```sh\nfalse\n```\n", [], False),
    ("<!-- not run: a reason -->\n```sh\nfalse\n```\n", ["--long"], True),
    ("<!-- not run: a reason -->\n```sh\nif true\n```\n", [], False),
    ("<!-- lnog -->\n```sh\ntrue\n```\n", [], False),
])
def test_blocks(tmp_path: Path, page: str, options: list[str], passes: bool) -> None:
    (tmp_path / "page.md").write_text(page, encoding="utf-8")
    done = run_python(ROOT / "tests/manual/run_blocks.py", tmp_path / "page.md", *options)
    assert (done.returncode == 0, "FAILED" not in done.stdout) == (passes, passes), done.stdout + done.stderr


def test_each_broken_link_fails_the_build(tmp_path: Path) -> None:
    broken = ["no-page.md", "page.md#no-heading", "#no-section", "../no-file.txt", "no-script.py"]
    pages = {"index": "# Index\n\n## Part\n\n| page |\n|---|\n| [Page](page.md) |\n"
                      "| [C++](cpp-reference.md) |\n",
             "cpp-reference": "# C++\n\n## Part\n\n### `linear/io/errors.hpp`\n",
             "page": "# Page\n\n[sound](index.md#part) ![picture](no-picture.png)\n\n"
                     + " ".join(f"[link]({link})" for link in broken),
             "unlisted": "# Unlisted\n"}
    for name, text in pages.items():
        (tmp_path / f"{name}.md").write_text(text, encoding="utf-8")
    done = run_python("-m", "sphinx", "-qW", "--keep-going", "-c", ROOT / "docs/site", tmp_path,
                      tmp_path / "html")
    assert done.returncode != 0
    for fault in [*broken, "no-picture.png", "unlisted.md"]:
        assert fault in done.stderr
    assert "#part" not in done.stderr


@pytest.mark.parametrize("page", ["README.md", "CONTRIBUTING.md"])
def test_links_from_outside_the_site_lead_somewhere(page: str) -> None:
    links = re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", (ROOT / page).read_text(encoding="utf-8"))
    assert links
    for path, anchor in links:
        assert (ROOT / path).exists()
        if anchor:
            headings = re.findall(r"^#+ (.+)", (ROOT / path).read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
