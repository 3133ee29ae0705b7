"""Sphinx's settings. The pages are the Markdown files of the folder above; `./quickstart manual` builds."""

import re
import sys
from pathlib import Path

SITE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(SITE))

project = "discwave"
version = release = re.findall(r"project\(discwave VERSION (\S+)",
                               (SITE.parents[1] / "CMakeLists.txt").read_text(encoding="utf-8"))[0]

extensions = ["myst_parser", "plain_markdown", "local_katex", "debian_furo",
              "python_reference", "cpp_reference"]
exclude_patterns = ["site"]
smartquotes = False  # They would turn the two hyphens of an option into a dash.
highlight_language = "none"
toc_object_entries = False

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

html_theme = "furo"
html_title = f"discwave {version}"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
html_math_renderer = "katex"

default_role = "code"
autodoc_typehints = "none"  # Spelled out, NumPy's array types would fill the page.
breathe_default_members = ("members", "undoc-members")
breathe_show_include = False
