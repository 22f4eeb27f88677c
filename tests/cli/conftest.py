import json
import subprocess

import pytest
from step_text import nested_assembly
from support import BUILD, write


def generate(seed, folder):
    """Writes a shape of every kind, and gives the volumes that formulas give (0 for none)."""
    command = [BUILD / "tests" / "make_shapes", str(seed), folder]
    return json.loads(subprocess.check_output(command).splitlines()[-1])


@pytest.fixture(scope="session", params=[1, 2, 3], ids="seed{}".format)
def generated(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("shapes")
    return folder, generate(request.param, folder)


@pytest.fixture(scope="session")
def shapes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shapes")
    generate(1, folder)
    return folder


@pytest.fixture
def assembly(tmp_path):
    return write(tmp_path / "assembly.step", nested_assembly())
