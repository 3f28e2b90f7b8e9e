"""pip, from a checkout and from a git URL. SEMIGRID_PIP_PYTHON names a Python with scikit-build-core and SciPy."""
import os

import pytest
from conftest import ROOT, output_of

PYTHON = os.environ.get("SEMIGRID_PIP_PYTHON")
PROGRAM = """
import scipy.sparse, semigrid
print(semigrid.__file__, *semigrid.reverse_cuthill_mckee(scipy.sparse.eye(4, k=1), start=1))
"""

pytestmark = pytest.mark.skipif(not PYTHON, reason="SEMIGRID_PIP_PYTHON is not set")


@pytest.mark.parametrize("source", [ROOT, f"git+file://{ROOT}"])
def test_pip_installs_the_package(tmp_path, source):
    output_of(PYTHON, "-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation", "--target", tmp_path,
              source, env=dict(os.environ, SKBUILD_CMAKE_BUILD_TYPE="None"))
    where, *order = output_of(PYTHON, "-c", PROGRAM, cwd=tmp_path).split()
    assert where.startswith(str(tmp_path)) and order == ["3", "2", "0", "1"]
