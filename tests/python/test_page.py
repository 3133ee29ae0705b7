"""The reports of `compare` and `converge`, as a browser shows them."""
import base64
import html
import json
import os
import pathlib
import re
import shutil
import subprocess
import xml.etree.ElementTree

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
PROGRAM = os.environ.get("DISCWAVE_PROGRAM", pathlib.Path(__file__).parents[2] / "build" / "discwave")
NAME = "a \"b\" 'c' `touch ran` $(touch ran) <img src=x onerror=alert(1)> @d_1^2 &amp;"
CASE = """
[disc]
model = "polytropic"
[forcing]
amplitude = 1e-6
[grid]
zones = [90, 31]
radius = [0.6, 2.2]
scale_heights = 1.5
[scheme]
drag = 0.1
[time]
settle_periods = 20
"""

# The report holds no script, so a page around it looks inside and writes down what it sees.
OBSERVER = """<!DOCTYPE html><meta charset="utf-8">
<iframe src="report.html" style="width: WIDTHpx; height: 800px"></iframe><pre id="seen"></pre>
<script>
onload = () => {
  const page = frames[0].document;
  const all = selector => [...page.querySelectorAll(selector)];
  document.getElementById("seen").textContent = JSON.stringify({
    heading: page.querySelector("h1").textContent,
    first: page.querySelector("header").nextElementSibling.classList[0],
    scripts: all("script").length,
    tables: all("table").length,
    images: all("img").map(image => ({source: image.src, drawn: image.naturalWidth > 0})),
    figures: all("figure").length,
    anchors: all("[id]").map(element => "#" + element.id),
    links: all("a").map(link => link.getAttribute("href")),
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  });
};
</script>
"""

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs chromium")


def look_at(folder, profile, width):
    (folder / "observer.html").write_text(OBSERVER.replace("WIDTH", str(width)))
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update",
             "--allow-file-access-from-files", f"--user-data-dir={profile}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    shown = subprocess.run([CHROMIUM, *flags, "--dump-dom", (folder / "observer.html").as_uri()],
                           capture_output=True, encoding="utf-8", check=True, timeout=300).stdout
    return json.loads(html.unescape(re.search(r'<pre id="seen">(.*?)</pre>', shown, re.S).group(1)))


@pytest.mark.parametrize("command, width",
                         [(["compare"], 400), (["converge", "--zones", "90,135,200"], 1000)])
def test_the_page_works_offline_and_shows_a_hostile_name_as_typed(tmp_path, command, width):
    (tmp_path / f"{NAME}.toml").write_text(CASE)
    arguments = [*command, "-o", "out", "--threads", "1", f"{NAME}.toml"]
    finished = subprocess.run([os.path.abspath(PROGRAM), *arguments],
                              cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert finished.returncode in (0, 1), finished.stderr
    folder = tmp_path / "out"
    seen = look_at(folder, tmp_path / "profile", width)

    assert seen["heading"] == NAME
    assert seen["first"] == "verdict"
    assert seen["scripts"] == 0
    assert seen["tables"] >= 3
    assert seen["overflow"] == 0
    assert len(seen["images"]) == seen["figures"] >= 3
    for image in seen["images"]:
        assert image["drawn"]
        kind, data = image["source"].split(",")
        assert kind == "data:image/svg+xml;base64"
        assert NAME in "".join(xml.etree.ElementTree.fromstring(base64.b64decode(data)).itertext())
    for link in seen["links"]:
        assert link in seen["anchors"] or (folder / link).stat().st_size > 0
    assert not list(tmp_path.rglob("ran"))
