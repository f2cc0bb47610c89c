"""How each study is shown to a person. The module with a command's name has its `PRESENTATION`."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import NamedTuple

from armourcalc.catalogue.study import Study
from armourcalc.output.destination import Destination
from armourcalc.studies.engine.evaluate import DesignResults, Record
from armourcalc.studies.engine.tabulate import Columns
from armourcalc.studies.run import StudyAnswer

Sentences = Callable[[StudyAnswer], Iterable[str]]


class Presentation(NamedTuple):
    """What the terminal and the report say of a study, beside the columns that it declares."""

    headline: Sentences
    notes: Sentences
    # The results that answer it. They lead its table, and are compared between cables.
    answers: tuple[str, ...]
    # The rows of its table, from one model's record. By default they are the record itself.
    rows: Callable[[DesignResults, Record], Record] = lambda evaluation, record: record
    plot_shows: str = ""  # for the plot's caption
    shows_route: bool = False  # whether its terminal table lists the sections of any route
    shows_heat: bool = True  # whether the assumptions about heat bear on its results
    draw: Callable[[StudyAnswer, Destination, str], None] | None = None
    has_plot: Callable[[StudyAnswer], bool] = lambda result: True  # whether `draw` applies
    series: Callable[[StudyAnswer], Columns] | None = None  # for --history or --profile


def presentation_of(study: Study) -> Presentation:
    """The presentation of a study that is a command."""
    presentation: Presentation = import_module(f"{__package__}.{study.name}").PRESENTATION
    return presentation
