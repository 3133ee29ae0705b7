"""A PEP 517 build backend that needs nothing but CMake, so that `pip install .` works offline.

Set CMAKE_ARGS to pass more arguments to CMake, and CMAKE_BUILD_PARALLEL_LEVEL to limit the jobs.
"""

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
SOURCE_FOLDERS = ("linear", "nonlinear", "compare", "data")


def _version() -> str:
    found = re.search(r"project\(discwave\s+VERSION\s+([\d.]+)", (ROOT / "CMakeLists.txt").read_text("utf-8"))
    if found is None:
        raise RuntimeError("CMakeLists.txt names no version")
    return found[1]


def _stem() -> str:
    return f"{PROJECT['name']}-{_version()}"


def _metadata() -> bytes:
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {PROJECT['name']}",
        f"Version: {_version()}",
        f"Summary: {PROJECT['description']}",
        f"License: {PROJECT['license']['text']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        *(f"Requires-Dist: {requirement}" for requirement in PROJECT["dependencies"]),
    ]
    return "\n".join([*lines, ""]).encode()


def _tag() -> str:
    interpreter = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{interpreter}-{interpreter}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"


def _compile(build: Path) -> Path:
    """Builds the package in `build`, and returns its folder."""
    if shutil.which("cmake") is None:
        raise SystemExit("discwave: CMake is missing; docs/python.md lists the packages that the build needs")
    configure = ["-S", str(ROOT), "-B", str(build), "-DDISCWAVE_LINEAR_ONLY=ON", "-DDISCWAVE_TESTS=OFF",
                 "-DDISCWAVE_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}",
                 "-DCMAKE_REQUIRE_FIND_PACKAGE_Python=ON", "-DCMAKE_REQUIRE_FIND_PACKAGE_pybind11=ON",
                 *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    for arguments in (configure, ["--build", str(build), "--target", "discwave_python", "--parallel", jobs]):
        if subprocess.run(["cmake", *arguments], check=False).returncode != 0:
            raise SystemExit("discwave: the build failed; docs/python.md lists the packages that it needs")
    return build / "python" / "discwave"


def _sources() -> list[Path]:
    sources = [ROOT / "CMakeLists.txt", ROOT / "LICENSE", ROOT / "pyproject.toml", *ROOT.glob("*.cmake*")]
    sources += [path for folder in SOURCE_FOLDERS for path in (ROOT / folder).rglob("*")
                if path.is_file() and "__pycache__" not in path.parts]
    return sorted(sources)


def _zipped(files: dict[str, bytes]) -> bytes:
    """The same bytes for the same files, whenever they are packed."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    """Lets pip resolve the dependencies before anything is compiled."""
    folder = Path(metadata_directory, f"{_stem()}.dist-info")
    folder.mkdir()
    (folder / "METADATA").write_bytes(_metadata())
    return folder.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory(prefix="discwave-") as build:
        package = _compile(Path(build))
        files = {f"discwave/{path.name}": path.read_bytes() for path in sorted(package.iterdir())}
    # The solver is compiled from these when it is first needed, unless the program is installed.
    files["discwave/sources.zip"] = _zipped(
        {str(path.relative_to(ROOT)): path.read_bytes() for path in _sources()})
    info = f"{_stem()}.dist-info"
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: discwave\nRoot-Is-Purelib: false\nTag: {_tag()}\n".encode())
    record = "".join(_record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = Path(wheel_directory, f"{_stem()}-{_tag()}.whl")
    wheel.write_bytes(_zipped(files))
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    sdist = Path(sdist_directory, f"{_stem()}.tar.gz")
    with tarfile.open(sdist, "w:gz", format=tarfile.PAX_FORMAT) as archive:
        for path in _sources():
            archive.add(path, f"{_stem()}/{path.relative_to(ROOT)}")
        entry = tarfile.TarInfo(f"{_stem()}/PKG-INFO")
        entry.size = len(_metadata())
        archive.addfile(entry, io.BytesIO(_metadata()))
    return sdist.name
