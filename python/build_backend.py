"""Builds the wheel, the editable wheel and the source archive for pip (PEP 517 and 660).

CMake does the building, and this only packs the result. It needs nothing beyond the standard
library, so pip has nothing to download first: all that the build needs comes from the system.
"""

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ["CMakeLists.txt", "LICENSE", "README.md", "environment.yml", "pyproject.toml", "cmake",
           "docs", "examples", "grammar", "python", "runtime", "src", "tools/setup.sh"]
Settings = Mapping[str, str] | None


def _find(pattern: str, file: str) -> str:
    match = re.search(pattern, (ROOT / file).read_text("utf-8"))
    if match is None:
        raise RuntimeError(f"{file} has nothing like {pattern}")
    return match[1]


VERSION = _find(r"project\(ffddm VERSION (\S+)", "CMakeLists.txt")
NAME = f"ffddm-{VERSION}"


def _metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = ["Metadata-Version: 2.2", f"Name: {project['name']}", f"Version: {VERSION}",
             f"Summary: {project['description']}", f"License: {project['license']['text']}",
             f"Requires-Python: {project['requires-python']}",
             "Description-Content-Type: text/markdown"]
    for extra, needs in project["optional-dependencies"].items():
        lines.append(f"Provides-Extra: {extra}")
        lines += [f'Requires-Dist: {need}; extra == "{extra}"' for need in needs]
    return "\n".join([*lines, "", (ROOT / project["readme"]).read_text("utf-8")]).encode()


def _missing_packages() -> SystemExit:
    names = _find(r"(?s)library_packages=\((.*?)\)", "tools/setup.sh").split()
    names += _find(r"(?s)python_packages=\((.*?)\)", "tools/setup.sh").split()
    return SystemExit("ffddm needs a C++ compiler, CMake and some libraries. On Debian 12, run:\n"
                      f"  sudo apt-get install {' '.join(names)}\n"
                      "Elsewhere, use a conda environment made from environment.yml.")


def _compile(folder: Path) -> Path:
    """Returns the folder that holds the package."""
    options = ["-DFFDDM_PYTHON=ON", "-DFFDDM_PROGRAMS=OFF", "-DFFDDM_INSTALL=OFF",
               f"-DPython3_EXECUTABLE={sys.executable}"]
    if (shutil.which("cmake") is None
            or subprocess.call(["cmake", "-S", str(ROOT), "-B", str(folder), *options]) != 0):
        raise _missing_packages()
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.run(["cmake", "--build", folder, "--parallel", jobs], check=True)
    return folder / "python"


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def _pack(files: dict[str, bytes], wheel_directory: str) -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    info = f"{NAME}.dist-info"
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: ffddm\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
    record = "".join(_record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = Path(wheel_directory, f"{NAME}-{tag}.whl")
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return wheel.name


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as folder:
        built = _compile(Path(folder))
        return _pack({str(file.relative_to(built)): file.read_bytes()
                      for file in sorted((built / "ffddm").rglob("*")) if file.is_file()},
                     wheel_directory)


def build_editable(wheel_directory: str, config_settings: Settings = None,
                   metadata_directory: str | None = None) -> str:
    """The package stays in the checkout, and the wheel only points there."""
    built = _compile(ROOT / f"build-editable-{sys.implementation.cache_tag}")
    return _pack({"ffddm.pth": os.fsencode(built) + b"\n"}, wheel_directory)


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: Settings = None) -> str:
    info = Path(metadata_directory, f"{NAME}.dist-info")
    info.mkdir(exist_ok=True)
    (info / "METADATA").write_bytes(_metadata())
    return info.name


prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    file = Path(sdist_directory, f"{NAME}.tar.gz")
    with tarfile.open(file, "w:gz") as archive:
        for name in SOURCES:
            archive.add(ROOT / name, f"{NAME}/{name}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
        info = tarfile.TarInfo(f"{NAME}/PKG-INFO")
        info.size = len(_metadata())
        archive.addfile(info, io.BytesIO(_metadata()))
    return file.name
