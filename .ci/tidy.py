"""Runs clang-tidy on every C++ file of the project, tests included.

usage: tidy.py BUILD_FOLDER [SOURCE_FOLDER ...]

Nearly all of clang-tidy's time goes into the headers of the standard library, again for each file. So the
files of a folder are first checked together, as one translation unit. Files whose private names clash with
those of earlier ones go into a further batch.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PARTS = ("linear", "nonlinear", "compare", "tests")
OURS = f"/({'|'.join(PARTS)})/[a-z0-9_/-]+[.][ch]pp$"

Flags = tuple[str, ...]
Batch = tuple[Flags, list[Path]]


def parser_flags(command: str) -> Flags:
    """The options of a compiler's command line that change what the code means."""
    words = shlex.split(command)
    return tuple(word for before, word in zip(words, words[1:])
                 if word.startswith(("-D", "-I", "-isystem", "-std=", "-fopenmp")) or before == "-isystem")


def members(unit: Path) -> list[Path]:
    """The sources that the build compiles as this one."""
    if unit.parent.name != "Unity":
        return [unit]
    text = unit.read_text(encoding="utf-8")
    return [Path(name) for name in re.findall(r'^#include "(.+)"', text, re.MULTILINE)]


def batches(build: Path, folders: list[Path]) -> list[Batch]:
    """The sources by folder and flags, the largest batch first."""
    grouped: dict[tuple[Flags, Path], list[Path]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        for source in (member.resolve() for member in members(Path(entry["file"]))):
            if not any(source.is_relative_to(folder) for folder in folders):
                continue
            # Highway includes such a file again for each instruction set.
            alone = "hwy/foreach_target.h" in source.read_text(encoding="utf-8")
            key = (parser_flags(entry["command"]), source if alone else source.parent)
            grouped.setdefault(key, []).append(source)
    found = [(flags, sorted(sources)) for (flags, _), sources in grouped.items()]
    return sorted(found, key=lambda batch: -len(batch[1]))


def tidy(flags: Flags, sources: list[Path], *options: str) -> subprocess.CompletedProcess[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", encoding="utf-8") as together:
        together.writelines(f'#include "{source}"  // NOLINT\n' for source in sources)
        together.flush()
        unit = together.name if len(sources) > 1 else str(sources[0])
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
                   f"--header-filter={OURS}", *options, unit, "--", *flags]
        return subprocess.run(command, capture_output=True, text=True, check=False)


def findings(batch: Batch) -> str:
    """What clang-tidy objects to; empty if it passes."""
    flags, sources = batch
    if len(sources) > 1:
        # With one trivial check, a run costs no more than parsing.
        parsed = tidy(flags, sources, "--checks=-*,misc-unused-alias-decls", "--extra-arg=-ferror-limit=0")
        if parsed.returncode != 0:
            blamed = set(re.findall(r"^(.+):\d+:\d+: error:", parsed.stdout, re.MULTILINE))
            later = [source for source in sources[1:] if str(source) in blamed] or sources[len(sources) // 2:]
            earlier = [source for source in sources if source not in later]
            return findings((flags, earlier)) + findings((flags, later))
    result = tidy(flags, sources)
    return f"{result.stdout}{result.stderr}failed: {sources[0].parent}\n" if result.returncode != 0 else ""


def main(build: str, *folders: str) -> int:
    work = batches(Path(build), [(ROOT / folder).resolve() for folder in folders or PARTS])
    failed = not work
    with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1)) as pool:
        for text in pool.map(findings, work):
            print(text, end="", flush=True)
            failed |= bool(text)
    print(f"clang-tidy: {sum(len(sources) for _, sources in work)} files, {'failed' if failed else 'clean'}")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 1 else __doc__)
