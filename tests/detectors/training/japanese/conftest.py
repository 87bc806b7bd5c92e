from tests.detectors.japanese.conftest import (  # noqa: F401 (fixtures)
    correct_text,
    toy_database,
    toy_lm_path,
)
