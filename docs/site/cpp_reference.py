"""Puts the comments and declarations of each header that cpp-reference.md names under its heading."""

import itertools
import re
import subprocess
from pathlib import Path

from sphinx.application import Sphinx

ROOT = Path(__file__).resolve().parents[2]
PAGE = "cpp-reference"
HEADER = re.compile(r"^### `(\S+\.hpp)`$", re.MULTILINE)
DOXYGEN_SETTINGS = """
GENERATE_XML = YES
GENERATE_HTML = NO
GENERATE_LATEX = NO
XML_PROGRAMLISTING = NO
EXTRACT_ALL = YES
AUTOLINK_SUPPORT = NO
INPUT_FILTER = "sed -f docs/site/header_filter.sed"
QUIET = YES
WARN_AS_ERROR = YES
"""


def run_doxygen(app: Sphinx) -> None:
    headers = HEADER.findall((Path(app.srcdir) / f"{PAGE}.md").read_text(encoding="utf-8"))
    folder = Path(app.doctreedir) / "doxygen"
    folder.mkdir(parents=True, exist_ok=True)
    settings = f'{DOXYGEN_SETTINGS}INPUT = {" ".join(headers)}\nOUTPUT_DIRECTORY = "{folder}"\n'
    subprocess.run(["doxygen", "-"], input=settings, text=True, cwd=ROOT, check=True)
    app.config.breathe_projects["discwave"] = str(folder / "xml")


def opening_comment(header: Path) -> str:
    """The plain comment that opens a header, which Doxygen passes over. Its indented lines are equations."""
    lines = itertools.takewhile(lambda line: line.startswith("//"),
                                header.read_text(encoding="utf-8").splitlines())
    markdown = ""
    for indented, group in itertools.groupby((line[3:] for line in lines), lambda line: line.startswith(" ")):
        text = "\n".join(group)
        escaped = re.sub(r"(`[^`]*`)|([*_<$[])", lambda found: found[1] or "\\" + found[2], text)
        markdown += f"```text\n{text}\n```\n\n" if indented else f"{escaped}\n\n"
    return markdown


def insert_reference(app: Sphinx, page: str, source: list[str]) -> None:
    def section(heading: re.Match[str]) -> str:
        return (f"{heading[0]}\n\n{opening_comment(ROOT / heading[1])}"
                f"```{{eval-rst}}\n.. doxygenfile:: {heading[1]}\n   :project: discwave\n```\n")

    if page == PAGE:
        source[0] = HEADER.sub(section, source[0])


def setup(app: Sphinx) -> None:
    app.setup_extension("breathe")
    app.connect("builder-inited", run_doxygen)
    app.connect("source-read", insert_reference)
