"""What every command does with its arguments before Typer reads them."""

from typing import Any

from typer.core import TyperCommand

from armourcalc.problems import input_error

TYPED_OPTIONS = "armourcalc.typed_options"  # in a context's `meta`: their names, in order


class Command(TyperCommand):
    """Refuses two values for an option that takes one, of which Typer would keep the last."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Note the options in the order in which they were typed, and check them."""
        options = {name: param for param in self.params for name in param.opts if name[0] == "-"}
        words, values = iter(args), dict[Any, str]()
        ctx.meta[TYPED_OPTIONS] = []
        for word in iter(lambda: next(words, "--"), "--"):
            name, joined, value = word.partition("=")
            if name not in options:  # a short option may have its value straight after it
                name, joined, value = word[:2], word[2:], word[2:]
            if (param := options.get(name)) is None or getattr(param, "is_flag", False):
                continue
            value = value if joined else next(words, "")
            ctx.meta[TYPED_OPTIONS].append(name)
            if not param.multiple and values.setdefault(param, value) != value:
                raise input_error(
                    name, f"takes one value, but has {values[param]} and {value}. Keep one."
                )
        return super().parse_args(ctx, args)
