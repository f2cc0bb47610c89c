"""The class of every command, which shortens its start."""

import sys
from importlib.util import LazyLoader, find_spec, module_from_spec
from typing import Any

from armourcalc.cli.grouped_help import GroupedCommand

# SciPy's import touches every name in NumPy, and these take a tenth of a whole one-off to load.
_UNUSED_PARTS_OF_NUMPY = ("f2py", "testing")


class Command(GroupedCommand):
    def invoke(self, ctx: Any) -> Any:
        for part in _UNUSED_PARTS_OF_NUMPY:
            _load_on_first_use(part)
        return super().invoke(ctx)


def _load_on_first_use(part: str) -> None:
    name = f"numpy.{part}"
    if name in sys.modules or not (spec := find_spec(name)) or not spec.loader:
        return
    spec.loader = LazyLoader(spec.loader)
    sys.modules[name] = module = module_from_spec(spec)
    spec.loader.exec_module(module)
    setattr(sys.modules["numpy"], part, module)
