"""Appends the docstrings of the Python package to python-reference.md.

The compiled module's stub stands in for it, so the manual can be built before anything is compiled.
"""

import importlib
import re
import sys
import types
from pathlib import Path

from sphinx.application import Sphinx

PYTHON = Path(__file__).resolve().parents[2] / "linear" / "python"
DIRECTIVE = """
```{eval-rst}
.. automodule:: discwave
   :members:
   :undoc-members:
   :inherited-members: BaseException, tuple
   :member-order: bysource
```
"""


def stand_in_for_core(version: str) -> None:
    core = types.ModuleType("discwave._core")
    stub = (PYTHON / "discwave" / "_core.pyi").read_text(encoding="utf-8")
    exec(f"from __future__ import annotations\n{stub}\nversion = {version!r}", vars(core))
    sys.modules[core.__name__] = core
    sys.path.insert(0, str(PYTHON))


def append_reference(app: Sphinx, page: str, source: list[str]) -> None:
    if page == "python-reference":
        source[0] += DIRECTIVE
        # A function that would hide a built-in one is kept out of __all__, but is public all the same.
        package = importlib.import_module("discwave")
        package.__all__.extend(name for name, member in vars(package).items()
                               if callable(member) and name[0] != "_" and name not in package.__all__)


def escape_formulas(app: Sphinx, kind: str, name: str, member: object, options: object,
                    lines: list[str]) -> None:
    """The docstrings are plain text with `code`: |u| and Y* are no markup. Named tuples' own say nothing."""
    def escape(found: re.Match[str]) -> str:
        return found[0] if found[0].startswith("`") else "\\" + found[0]

    lines[:] = [line if line.startswith((">>>", "...", ":")) else re.sub(r"`[^`]*`|[|*]", escape, line)
                for line in lines if not line.startswith("Alias for field number")]


def setup(app: Sphinx) -> None:
    stand_in_for_core(app.config.version)
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("source-read", append_reference)
    app.connect("autodoc-process-docstring", escape_formulas)
