from tests.detectors.english.conftest import checker  # noqa: F401 (a fixture)
