"""Runs the built program as a user would. CTest sets the environment."""
import csv
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PROGRAMS = Path(os.environ["SEMIGRID"]).parent
BUILD = PROGRAMS.parent
SKIPPED = 77  # the exit status that test/CMakeLists.txt gives CTest for a skip

# The tests run on one node, where Open MPI need not spend most of each run in probing for networks.
os.environ.setdefault("OMPI_MCA_pml", "^cm,ucx")


def pytest_configure(config):
    config.addinivalue_line("markers", "recorded: needs SEMIGRID_DATA_DIR, and is a CTest test of its own")


def pytest_sessionfinish(session, exitstatus):
    """A file of which nothing ran is skipped, and has not passed."""
    outcomes = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus == pytest.ExitCode.OK and not outcomes.get("passed"):
        session.exitstatus = SKIPPED


def needs(*programs):
    return pytest.mark.skipif(not all(map(shutil.which, programs)), reason=f"needs {', '.join(programs)}")


def output_of(*command, **options):
    """Runs any command that must succeed."""
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=1500, **options)
    assert result.returncode == 0, result.stdout[-4000:] + result.stderr[-4000:]
    return result.stdout


class Program:
    def command(self, *arguments, ranks=None):
        launcher = [os.environ["SEMIGRID_MPIEXEC"], "-n", str(ranks)] if ranks else []
        return launcher + [os.environ["SEMIGRID"], *map(str, arguments)]

    def command_on_nodes(self, *arguments):
        """Rank k of three works in the folder node<k>, as if on a disk of its own. Open MPI 5.0.7's launcher crashes on
        a list of programs with a -wdir each."""
        enter = 'folder=node${OMPI_COMM_WORLD_RANK:-$PMI_RANK} && mkdir -p $folder && cd $folder && exec "$0" "$@"'
        return [os.environ["SEMIGRID_MPIEXEC"], "-n", "3", "sh", "-c", enter, *self.command(*arguments)]

    def run(self, *arguments, ranks=None, threads=1, **options):
        # Open MPI otherwise waits a second or two before it ends a job in which a rank has failed.
        environment = dict(os.environ, OMP_NUM_THREADS=str(threads), OMPI_MCA_odls_base_sigkill_timeout="0")
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        # A lone process starts sooner without Open MPI's daemon, but then needs a scratch folder that is its own.
        with tempfile.TemporaryDirectory() as scratch:
            environment.update(OMPI_MCA_ess_singleton_isolated="1", OMPI_MCA_orte_tmpdir_base=scratch)
            return subprocess.run(self.command(*arguments, ranks=ranks), env=environment, capture_output=True,
                                  text=True, timeout=120, **options)

    def json(self, *arguments, **options):
        result = self.run(*arguments, "--json", **options)
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)

    def refuses(self, *arguments, status=1, **options):
        """The one error message."""
        result = self.run(*arguments, **options)
        assert (result.returncode, result.stdout) == (status, ""), result.stderr
        errors = [line for line in result.stderr.splitlines() if line.startswith("semigrid: error: ")]
        assert len(errors) == 1, result.stderr
        return errors[0]


@pytest.fixture
def semigrid(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Program()


DATA = Path(os.environ["SEMIGRID_DATA_DIR"]) if os.environ.get("SEMIGRID_DATA_DIR") else None


def recorded_files(pattern):
    """Empty without SEMIGRID_DATA_DIR, which skips the tests that take them."""
    return sorted(DATA.glob(pattern)) if DATA else []


def recorded_table(name):
    return list(csv.DictReader((DATA / name).read_text().splitlines(), delimiter="\t")) if DATA else []


def case_name(case):
    """A file's stem or a row's first cell. Pytest also asks about the placeholder of an empty list."""
    return next(iter(case.values())) if isinstance(case, dict) else getattr(case, "stem", None)
