"""A few whole projects against brute force. `python -m tests.projects` runs any others."""

import pytest

from tests.projects.trial import Trial

# Small projects that have, between them, unknown steel, a variant, a power, a load, a case, a
# group, a solid fill, a berm, a trench, drying, a sleeve, seasons, an emergency, reactors, a soil
# layer, a heat source, a steel's curve and an included file.
SEEDS = (1269, 1673, 2912)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_every_command_gives_the_verdict_of_brute_force(seed, tmp_path):
    assert Trial(seed, tmp_path).run() == []
