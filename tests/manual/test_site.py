"""The built manual works in a browser without a network. DISCWAVE_MANUAL may name its folder."""

import html
import json
import os
import re
import subprocess
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).resolve().parents[2]
SITE = Path(os.environ.get("DISCWAVE_MANUAL", ROOT / "build" / "manual" / "html")).resolve()
SEARCH = "search.html?q=corotation"

# Opens every page in a frame, and writes down what each shows.
OBSERVER = """<!DOCTYPE html><meta charset="utf-8"><pre id="seen"></pre>FRAMES
<script>
onload = () => setTimeout(() => {
  const look = frame => {
    const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
    return [frame.name, {
      equations: all(".math").length,
      not_typeset: all(".math").filter(math => !math.querySelector(".katex")).map(math => math.textContent),
      fonts: [...page.fonts].filter(font => font.status === "loaded").map(font => font.family),
      missing_images: all("img").filter(image => !image.naturalWidth).map(image => image.src),
      sources: all("script[src], link[rel=stylesheet], img").map(element => element.src || element.href),
      imports: all("link[rel=stylesheet]").flatMap(link => [...link.sheet.cssRules])
        .filter(rule => rule.href).map(rule => rule.href),
      theme_has_run: !page.documentElement.classList.contains("no-js"),
      found: all("#search-results li > a").map(link => link.getAttribute("href")),
    }];
  };
  const frames = [...document.querySelectorAll("iframe")];
  document.getElementById("seen").textContent = JSON.stringify(Object.fromEntries(frames.map(look)));
}, 5000);
</script>
"""


@pytest.fixture(scope="module")
def seen(tmp_path_factory: pytest.TempPathFactory) -> Any:
    folder = tmp_path_factory.mktemp("browser")
    pages = [f"{page.stem}.html" for page in ROOT.glob("docs/*.md")] + [SEARCH]
    frames = "".join(f'<iframe name="{page}" src="{SITE.as_uri()}/{page}"></iframe>' for page in pages)
    (folder / "observer.html").write_text(OBSERVER.replace("FRAMES", frames), encoding="utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update", "--virtual-time-budget=20000",
             "--allow-file-access-from-files", f"--user-data-dir={folder / 'profile'}"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    shown = subprocess.run(["chromium", *flags, "--dump-dom", (folder / "observer.html").as_uri()],
                           capture_output=True, encoding="utf-8", check=True, timeout=300).stdout
    return json.loads(html.unescape(re.findall(r'<pre id="seen">(.*?)</pre>', shown, re.DOTALL)[0]))


def test_every_equation_is_typeset(seen: Any) -> None:
    assert seen["equations.html"]["equations"] > 10
    assert "KaTeX_Math" in seen["equations.html"]["fonts"]
    assert {name: page["not_typeset"] for name, page in seen.items() if page["not_typeset"]} == {}


def test_all_that_a_page_loads_is_in_the_site(seen: Any) -> None:
    for page in seen.values():
        assert page["missing_images"] == page["imports"] == []
        assert page["theme_has_run"]
        for source in page["sources"]:
            assert source.startswith(SITE.as_uri())
            assert (SITE / source.removeprefix(SITE.as_uri() + "/").split("?")[0]).is_file()
    assert [file for file in SITE.rglob("*") if file.is_symlink()] == []


def test_search_finds_a_page(seen: Any) -> None:
    assert any(link.startswith("torques.html") for link in seen[SEARCH]["found"])


@pytest.mark.parametrize("page, comment", [("python-reference", "The vertical structure of the mode"),
                                           ("cpp-reference", "Runs a case in memory")])
def test_the_references_hold_the_comments(page: str, comment: str) -> None:
    assert comment in (SITE / f"{page}.html").read_text(encoding="utf-8")
