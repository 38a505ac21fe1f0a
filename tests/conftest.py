import gc
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# The same examples on every run, and no test that depends on the machine's speed.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A full collection walks over SymPy, Dask and every test, and large inputs set off many.
gc.set_threshold(50_000)

# Tracing slows all Python code, the producer's too. So only the tests aimed at the checker count for its coverage.
TRACED = [
    Path(__file__).parent / name
    for name in ("checker", "coq", "soundness/test_clauses.py", "soundness/test_forgeries.py")
]


def is_traced(item):
    return any(map(item.path.is_relative_to, TRACED)) and not item.get_closest_marker("untraced")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("cov_source", None) or config.getoption("no_cov"):
        return
    # The traced tests go first, or another test could import a module or fill a cache unseen.
    items.sort(key=is_traced, reverse=True)
    for item in items:
        if not is_traced(item):
            item.add_marker(pytest.mark.no_cover)
