"""Builds the wheel, which needs only Go, and the sdist.

pip calls this as a PEP 517 backend. `python3 backend.py FOLDER OS/ARCH COMMAND` packs a command that is built already,
and `python3 backend.py FOLDER` the source.
"""

import base64
import hashlib
import io
import os
import re
import shutil
import stat
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# The command is static, so one Linux wheel serves every C library. Go 1.26 needs macOS 12.
PLATFORMS = {
    "linux/amd64": "manylinux_2_17_x86_64.manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}

METADATA = """\
Metadata-Version: 2.4
Name: lpabo
Version: {version}
Summary: An interior-point solver for linear, integer and convex quadratic programs
License-Expression: MIT
License-File: LICENSE
Requires-Python: >=3.10
Requires-Dist: numpy>=1.23
Description-Content-Type: text/markdown

"""


def run(*command: str, env: Mapping[str, str] | None = None) -> str:
    return subprocess.run(command, cwd=ROOT, env=env, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def release() -> str:
    """Returns the name that the Makefile gives the checkout."""
    if (ROOT / ".git").exists() and shutil.which("git"):
        return os.environ.get("VERSION") or run("git", "describe", "--tags", "--always", "--dirty")
    stamp = ROOT / "VERSION"  # which an sdist has
    return os.environ.get("VERSION") or (stamp.read_text() if stamp.exists() else "development")


def version(name: str) -> str:
    """Spells a release as PEP 440 does: v1.2-3-gabc is 1.2+3.gabc, and abc is 0.0+abc."""
    tagged = re.fullmatch(r"v?(\d+(?:\.\d+)+)(.*)", name)
    number, rest = tagged.groups() if tagged else ("0.0", name)
    local = ".".join(re.findall(r"[0-9a-z]+", rest.lower()))
    return f"{number}+{local}" if local else number


def metadata() -> bytes:
    return METADATA.format(version=version(release())).encode() + (ROOT / "docs" / "python.md").read_bytes()


def pack(folder: Path, platform: str, command: Path) -> str:
    """Writes a wheel, and returns its name. The licence notices are those beside the command, if any."""
    stem, tags = f"lpabo-{version(release())}", PLATFORMS[platform]
    info, script = f"{stem}.dist-info", f"{stem}.data/scripts/{command.name}"
    package = Path(__file__).resolve().parent / "lpabo"
    files = {f"lpabo/{path.name}": path.read_bytes() for path in sorted([*package.glob("*.py"), package / "py.typed"])}
    files[script] = command.read_bytes()
    for notice in (ROOT / "LICENSE", command.with_name("NOTICES.txt")):
        if notice.exists():
            files[f"{info}/licenses/{notice.name}"] = notice.read_bytes()
    files[f"{info}/METADATA"] = metadata()
    wheel = "Wheel-Version: 1.0\nGenerator: lpabo\nRoot-Is-Purelib: false\n"
    files[f"{info}/WHEEL"] = (wheel + "".join(f"Tag: py3-none-{tag}\n" for tag in tags.split("."))).encode()
    record = "".join(f"{path},sha256={digest(data)},{len(data)}\n" for path, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    name = f"{stem}-py3-none-{tags}.whl"
    with zipfile.ZipFile(folder / name, "w") as archive:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)  # with a fixed date, so that a build can be repeated
            entry.external_attr = (stat.S_IFREG | (0o755 if path == script else 0o644)) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    if not shutil.which("go"):
        raise SystemExit("lpabo needs Go on the PATH to build from source; a wheel needs none")
    system, processor = run("go", "env", "GOOS", "GOARCH").split()
    if f"{system}/{processor}" not in PLATFORMS:
        raise SystemExit(f"lpabo has no wheel for {system}/{processor}")
    with tempfile.TemporaryDirectory() as folder:
        command = Path(folder, "lpabo.exe" if system == "windows" else "lpabo")
        flags = ["-trimpath", "-ldflags", f"-s -w -X main.release={release()}", "-o", str(command)]
        run("go", "build", *flags, "./cmd/lpabo", env={**os.environ, "CGO_ENABLED": "0"})
        return pack(Path(wheel_directory), f"{system}/{processor}", command)


def build_sdist(sdist_directory: str, config_settings: Mapping[str, str] | None = None) -> str:
    """Packs the files that git tracks. To install them takes Go, which fetches the modules."""
    stem = f"lpabo-{version(release())}"
    files = {name: (ROOT / name).read_bytes() for name in run("git", "ls-files", "-z").split("\0") if name}
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for name, data in (files | {"PKG-INFO": metadata(), "VERSION": release().encode()}).items():
            entry = tarfile.TarInfo(f"{stem}/{name}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    print(pack(Path(sys.argv[1]), sys.argv[2], Path(sys.argv[3])) if sys.argv[2:] else build_sdist(sys.argv[1]))
