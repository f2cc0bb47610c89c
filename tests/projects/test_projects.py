"""A few whole projects against brute force. `python -m tests.projects` runs any others."""

import pytest

from tests.projects.trial import Trial

# Small projects that have, between them, a variant, double armour, unknown steel, a power, a load,
# a case, a power factor, soil layers, a source, a group, a solid fill and a sleeve.
SEEDS = (30, 61, 84)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_every_command_gives_the_verdict_of_brute_force(seed, tmp_path):
    assert Trial(seed, tmp_path).run() == []
