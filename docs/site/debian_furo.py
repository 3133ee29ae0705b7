"""Makes Debian's build of the Furo theme work from a folder. Other builds need nothing, and get nothing.

Its style sheet imports another from a web server's /javascript, and its script opens with an `import` that no
browser accepts in a plain script.
"""

from pathlib import Path

from sphinx.application import Sphinx


def inline(file: Path, statement: str, imported: Path) -> None:
    text = file.read_text(encoding="utf-8")
    if statement in text:
        file.write_text(text.replace(statement, imported.read_text(encoding="utf-8")), encoding="utf-8")


def inline_imports(app: Sphinx, error: Exception | None) -> None:
    static = Path(app.outdir) / "_static"
    if error is None:
        inline(static / "styles/furo.css", "@import url(/javascript/normalize.css/normalize.css);",
               Path("/usr/share/javascript/normalize.css/normalize.css"))
        inline(static / "scripts/furo.js", 'import Gumshoe from "./gumshoe-patched.js";',
               static / "scripts/gumshoe-patched.js")


def setup(app: Sphinx) -> None:
    app.connect("build-finished", inline_imports)
