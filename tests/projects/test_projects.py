"""A few whole projects against brute force. `python -m tests.projects` runs any others."""

import pytest

from tests.projects.trial import Trial


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_every_command_gives_the_verdict_of_brute_force(seed, tmp_path):
    assert Trial(seed, tmp_path).run() == []
