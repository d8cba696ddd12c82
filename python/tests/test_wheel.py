"""The wheels of other systems, around a stand-in for their binary."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest


@pytest.mark.parametrize("target, platform, binary, version, spelled", [
    ("windows/arm64", "win_arm64", "liquidpower.exe", "v1.2.3", "1.2.3"),
    ("darwin/arm64", "macosx_12_0_arm64", "liquidpower", "v1.2.3-rc.1", "1.2.3rc1"),
])
def test_pip_takes_the_wheel_for_its_platform(checkout, target, platform, binary, version, spelled):
    Path("built").write_text("the binary")
    build = [checkout / "scripts/wheel", "dist", "--target", target, "--version", version, "--binary", "built"]
    wheel = subprocess.check_output([sys.executable, *build], text=True).strip()
    assert Path(wheel).name == f"liquidpower-{spelled}-py3-none-{platform}.whl"
    assert zipfile.ZipFile(wheel).read(f"liquidpower/bin/{binary}") == b"the binary"
    install = ["install", "-q", "--no-index", "--no-compile", "--only-binary=:all:", "--target=site", wheel]
    subprocess.run([sys.executable, "-m", "pip", *install, f"--platform={platform}"], check=True)
    assert Path("site/liquidpower/py.typed").exists()
