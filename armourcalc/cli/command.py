"""The class of every command, which shortens its start."""

import sys
from importlib.util import LazyLoader, find_spec, module_from_spec
from typing import Any

from armourcalc.cli.grouped_help import GroupedCommand


class Command(GroupedCommand):
    # SciPy's import touches every name in NumPy, and these take over a tenth of a one-off to load.
    late_parts_of_numpy: tuple[str, ...] = ("f2py", "testing", "random", "ma")

    def invoke(self, ctx: Any) -> Any:
        for part in self.late_parts_of_numpy:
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
