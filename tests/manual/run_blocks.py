"""Runs the shell and Python blocks of the manual as they are written, and fails if one of them does.

Each page gets an empty folder in which its blocks run in order, with the program on the path and as
build/discwave. Pages run side by side, on one thread each. A comment on the line before a block, which
neither GitHub nor the site shows, sets it apart:

    <!-- long -->             runs only with --long
    <!-- not run: REASON -->  never runs: it needs a cluster, say, or is a fragment

The syntax of those blocks is checked all the same.
"""

import argparse
import ast
import os
import re
import subprocess
import sys
import tempfile
import textwrap
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^(?: *<!-- *(?P<mark>[^\n]*?) *-->\n+)?(?P<fence> *```+)(?P<language>\w*)\n"
                   r"(?P<code>.*?)^(?P=fence)$", re.MULTILINE | re.DOTALL)
SHELL = ["bash", "-euo", "pipefail", "-c"]
INTERPRETERS = {"sh": SHELL, "bash": SHELL, "shell": SHELL, "python": [sys.executable, "-c"]}


@dataclass(frozen=True)
class Block:
    place: str
    language: str
    mark: str
    code: str


def blocks_of(page: Path) -> list[Block]:
    text = page.read_text(encoding="utf-8")
    blocks = []
    for found in FENCE.finditer(text):
        line = text.count("\n", 0, found.start("fence")) + 1
        if found["language"] in INTERPRETERS:
            blocks.append(Block(f"{os.path.relpath(page)}:{line}", found["language"], found["mark"] or "",
                                textwrap.dedent(found["code"])))
    return blocks


def syntax_error(block: Block) -> str:
    """Empty if there is none."""
    if block.mark and not re.fullmatch(r"long|not run: .+", block.mark):
        return f'the mark "{block.mark}" is neither "long" nor "not run: REASON"'
    if block.language != "python":
        return subprocess.run(["bash", "-nc", block.code], capture_output=True, text=True, check=False).stderr
    try:
        ast.parse(block.code)
    except SyntaxError as error:
        return str(error)
    return ""


def run_error(block: Block, folder: Path, build: Path) -> str:
    """Empty if the block succeeds, and else all that it printed."""
    environment = os.environ | {
        "PATH": f"{folder / 'build'}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": str(build / "python"),
        "OMP_NUM_THREADS": "1", "OMP_WAIT_POLICY": "passive",
        # Open MPI would refuse to start in a container, or on fewer cores than ranks.
        "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1"}
    done = subprocess.run([*INTERPRETERS[block.language], block.code], cwd=folder, env=environment,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace", check=False)
    return f"{done.stdout}exit status {done.returncode}" if done.returncode else ""


def page_passes(page: Path, build: Path, with_long: bool) -> bool:
    """Stops at the first failure, since later blocks may need that one's files."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "build").mkdir()
        (folder / "build" / "discwave").symlink_to(build / "discwave")
        for block in blocks_of(page):
            start = time.monotonic()
            is_due = not block.mark or (block.mark == "long" and with_long)
            if error := syntax_error(block) or (run_error(block, folder, build) if is_due else ""):
                print(f"{block.place}: FAILED\n{block.code}\n{error}\n", end="", flush=True)
                return False
            outcome = f"passed in {time.monotonic() - start:.1f} s" if is_due else f"skipped ({block.mark})"
            print(f"{block.place}: {outcome}\n", end="", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("pages", nargs="*", type=Path, help="by default, every page and the README",
                        default=sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]))
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="holds discwave and python/")
    parser.add_argument("--long", action="store_true", help="also run the blocks that are marked long")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="pages at a time")
    options = parser.parse_args()
    build = options.build.resolve()
    with ThreadPoolExecutor(options.jobs) as pool:
        passed = list(pool.map(lambda page: page_passes(page, build, options.long), options.pages))
    print(f"{sum(passed)} of {len(passed)} pages passed")
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
