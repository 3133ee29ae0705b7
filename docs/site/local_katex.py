"""Typesets equations in the browser with KaTeX, which is copied into the site so that no network is needed.

`katex_folder` holds katex.min.js, katex.min.css and fonts/, as Debian's libjs-katex and KaTeX's releases do.
"""

import shutil
from collections.abc import Callable
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import ConfigError
from sphinx.writers.html5 import HTML5Translator

DEBIAN_LICENCE = Path("/usr/share/doc/libjs-katex/copyright")

Visitor = Callable[[HTML5Translator, object], None]


def wrap_in(tag: str) -> tuple[Visitor, Visitor]:
    """Writes an equation's TeX inside an element that typeset.js will find."""
    def enter(writer: HTML5Translator, node: object) -> None:
        writer.body.append(f'<{tag} class="math">')

    def leave(writer: HTML5Translator, node: object) -> None:
        writer.body.append(f"</{tag}>")

    return enter, leave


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
    app.add_html_math_renderer("katex", wrap_in("span"), wrap_in("div"))
    app.add_css_file("katex/katex.min.css")
    app.add_js_file("katex/katex.min.js", loading_method="defer")
    app.add_js_file("typeset.js", loading_method="defer")
    app.connect("builder-inited", copy_katex)
