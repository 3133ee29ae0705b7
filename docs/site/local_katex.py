"""Typesets equations in the browser with KaTeX, which is copied into the site so that no network is needed.

`katex_folder` holds katex.min.js, katex.min.css and fonts/, as Debian's libjs-katex and KaTeX's releases do.
"""

import html
import shutil
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ConfigError
from sphinx.writers.html5 import HTML5Translator

DEBIAN_LICENCE = Path("/usr/share/doc/libjs-katex/copyright")


def write_inline(writer: HTML5Translator, node: nodes.Element) -> None:
    writer.body.append(f'<span class="math">{html.escape(node.astext())}</span>')
    raise nodes.SkipNode


def write_display(writer: HTML5Translator, node: nodes.Element) -> None:
    writer.body.append(f'<div class="math">{html.escape(node.astext())}</div>\n')
    raise nodes.SkipNode


def copy_katex(app: Sphinx) -> None:
    source, target = Path(app.config.katex_folder), Path(app.outdir) / "_static" / "katex"
    fonts = sorted(source.glob("fonts/*.woff2"))
    if not fonts:
        raise ConfigError(f"KaTeX is not in {source}: install libjs-katex, or give -D katex_folder=FOLDER")
    (target / "fonts").mkdir(parents=True, exist_ok=True)
    for file in [source / "katex.min.js", source / "katex.min.css", *fonts]:
        shutil.copyfile(file, target / file.relative_to(source))
    if DEBIAN_LICENCE.exists():
        shutil.copyfile(DEBIAN_LICENCE, target / "copyright")


def setup(app: Sphinx) -> None:
    app.add_config_value("katex_folder", "/usr/share/javascript/katex", "html")
    app.add_html_math_renderer("katex", (write_inline, None), (write_display, None))
    app.add_css_file("katex/katex.min.css")
    app.add_js_file("katex/katex.min.js", loading_method="defer")
    app.add_js_file("typeset.js", loading_method="defer")
    app.connect("builder-inited", copy_katex)
