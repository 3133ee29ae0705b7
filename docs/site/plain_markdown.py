"""Lets the pages stay plain Markdown, with no directive that a reader of the source would stumble on.

The tables of index.md give the site's order. A link to a file outside the manual becomes its text alone.
"""

import re
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.util import logging

PAGE_IN_TABLE = re.compile(r"^\| \[([^]]+)\]\(([\w-]+)\.md\)", re.MULTILINE)
LINK_OUTSIDE = re.compile(r"\[([^]]+)\]\((\.\./[^)#]+)[^)]*\)")


def contents(index: str) -> str:
    """A hidden table of contents for each section of the index, from the links that open its rows."""
    trees = ""
    for section in re.split(r"^## ", index, flags=re.MULTILINE)[1:]:
        entries = "".join(f"{title} <{page}>\n" for title, page in PAGE_IN_TABLE.findall(section))
        trees += f"\n```{{toctree}}\n:hidden:\n:caption: {section.splitlines()[0]}\n\n{entries}```\n"
    return trees


def prepare(app: Sphinx, page: str, source: list[str]) -> None:
    def unlink(link: re.Match[str]) -> str:
        if not (Path(app.srcdir) / link[2]).exists():
            logging.getLogger(__name__).warning("the link to %s leads nowhere", link[2], location=page)
        return link[1]

    source[0] = LINK_OUTSIDE.sub(unlink, source[0])
    if page == "index":
        source[0] += contents(source[0])


def setup(app: Sphinx) -> None:
    app.connect("source-read", prepare)
