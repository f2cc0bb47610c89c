import gc
import os
import sys

# Parallel test workers would otherwise fight over the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Without cached bytecode, every test of a process would compile the whole package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# As in the command line: importing and solving make many objects, and little garbage.
gc.set_threshold(200_000)

_LONGEST = ("test_install.py", "test_projects.py", "test_docs.py")


def pytest_collection_modifyitems(items):
    """The longest tests go first, so that no worker is left to finish them alone."""
    items.sort(key=lambda item: item.path.name not in _LONGEST)
