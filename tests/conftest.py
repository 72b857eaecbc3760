import os

import pytest
import support

CTEST_SKIPPED = 77


def reference_folder(path, what):
    if not path.is_dir():
        if os.environ.get("MIXTURA_REQUIRE_DATA"):
            pytest.fail(f"{what} is required but {path} does not exist")
        pytest.skip(f"needs {what} in {path}")
    return path


@pytest.fixture(scope="session")
def data():
    """The folder of public reference files, which is not part of the repository."""
    return reference_folder(support.DATA, "the reference data, which tests/reference/data/download.py fetches,")


@pytest.fixture(scope="session")
def openms_examples():
    return reference_folder(support.OPENMS_EXAMPLES, "Debian's openms-doc")


@pytest.fixture(autouse=True)
def work_in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_sessionfinish(session, exitstatus):
    """CTest lists a file as skipped where any of its tests was."""
    if exitstatus == 0 and session.config.pluginmanager.get_plugin("terminalreporter").stats.get("skipped"):
        session.exitstatus = CTEST_SKIPPED
