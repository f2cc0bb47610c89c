import pytest

import armourcalc
from tests.files.test_series import read
from tests.series.generator import STAMPS, is_clean, sample


@pytest.mark.parametrize("seed", range(8 * len(STAMPS)))
def test_a_series_in_any_form_is_read_or_says_why_not(tmp_path, seed):
    series, path = sample(seed), tmp_path / "load.csv"
    path.write_bytes(series.content)
    try:
        load, warnings = read(path, **series.keys)
    except armourcalc.CableError as error:
        said = {cause for cause in series.causes if cause in str(error)}
        assert said, error  # noqa: PT017
        return
    if is_clean(series, load.shape * load.peak, load.step.item()):
        assert set(warnings) <= series.remarks
    else:
        assert set(warnings) & series.causes
