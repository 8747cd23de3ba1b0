"""How pip builds the package (PEP 517): CMake makes it, and this module packs it.

It needs only the standard library, so it works in any environment, with no network.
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
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
VERSION = re.findall(r'#define LINNET_VERSION "(.*)"',
                     (ROOT / "include/linnet.h").read_text("utf-8"))[0]
NAME = f"linnet-{VERSION}"
METADATA = f"""Metadata-Version: 2.1
Name: linnet
Version: {VERSION}
Summary: Separation-logic prover with lemma synthesis
Requires-Python: >=3.10
""".encode()
# The extension keeps to Python's stable interface, so one wheel serves 3.10 and all later ones.
TAG = "cp310-abi3-" + re.sub(r"\W", "_", sysconfig.get_platform())
WHEEL = f"Wheel-Version: 1.0\nGenerator: linnet\nRoot-Is-Purelib: false\nTag: {TAG}\n".encode()
SOURCES = ["pyproject.toml", "README.md", "CMakeLists.txt", "bench", "bindings/python", "cmake",
           "include", "scripts", "src"]


def build_package(folder: Path) -> dict[str, bytes]:
    """The files of the package, by their paths in the wheel."""
    if not Path(sysconfig.get_path("include"), "Python.h").is_file():
        sys.exit("Python's headers are missing (Debian package python3-dev)")
    subprocess.run(["sh", str(ROOT / "scripts/packages"), "check", "build"], check=True)
    generator = ["-G", "Ninja"] if shutil.which("ninja") else []
    subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), *generator, "-DLINNET_TESTS=OFF",
                    "-DLINNET_WERROR=OFF", "-DLINNET_INSTALL=OFF",
                    f"-DPython3_EXECUTABLE={sys.executable}"], check=True)
    subprocess.run(["cmake", "--build", str(folder), "--target", "linnet_python",
                    "--parallel", str(os.cpu_count() or 1)], check=True)
    return {f"linnet/{path.name}": path.read_bytes()
            for path in sorted((folder / "python/linnet").iterdir()) if path.is_file()}


def record_line(path: str, contents: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).decode().rstrip("=")
    return f"{path},sha256={digest},{len(contents)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as folder:
        files = build_package(Path(folder))
    info = f"{NAME}.dist-info"
    files |= {f"{info}/METADATA": METADATA, f"{info}/WHEEL": WHEEL}
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()
    name = f"{NAME}-{TAG}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, contents in files.items():
            wheel.writestr(path, contents)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"{NAME}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{NAME}/{source}",
                        filter=lambda member: None if "__pycache__" in member.name else member)
        info = tarfile.TarInfo(f"{NAME}/PKG-INFO")
        info.size = len(METADATA)
        archive.addfile(info, io.BytesIO(METADATA))
    return name
