import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_binder_finds_a_python_version_and_installs_the_pins():
    python, *rest = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    name, version = python.split("=")  # repo2docker reads no other form
    assert name == "python" and version in SpecifierSet(PROJECT["requires-python"])
    assert rest == ["pip", {"pip": ["--constraint constraints.txt", "--editable ."]}]


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14", "3.15"])
@pytest.mark.parametrize("platform", ["linux x86_64", "win32 AMD64", "darwin arm64", "darwin x86_64"])
def test_every_dependency_is_pinned_within_its_bounds(python, platform):
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    assert all(pin.url is None and str(pin.specifier).startswith("==") for pin in pins)
    machine = dict(zip(["sys_platform", "platform_machine"], platform.split(), strict=True))
    machine |= {"python_version": python, "python_full_version": f"{python}.0"}

    def applying(requirements):
        return [each for each in requirements if not each.marker or each.marker.evaluate(machine)]

    versions = {pin.name: str(pin.specifier)[2:] for pin in applying(pins)}
    extras = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]
    for needed in applying(map(Requirement, [*PROJECT["dependencies"], *extras])):
        assert versions[canonicalize_name(needed.name)] in needed.specifier, needed
