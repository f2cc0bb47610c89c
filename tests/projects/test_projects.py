"""A few whole projects against brute force. `python -m tests.projects` runs any others."""

import pytest

from tests.projects.trial import Trial

# Small projects that have, between them, unknown steel, a variant, a power, a load, a case, a
# group, a solid fill, a berm, a trench, drying, a sleeve, seasons, an emergency and reactors.
SEEDS = (35, 61, 84)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_every_command_gives_the_verdict_of_brute_force(seed, tmp_path):
    assert Trial(seed, tmp_path).run() == []
