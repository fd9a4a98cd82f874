import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def start_method(request, monkeypatch):
    """Searches and proofs get workers as on macOS and Windows. Other tests patch what forks run."""
    spawns = not {"searching", "verification"}.isdisjoint(request.path.parts[-3:])
    monkeypatch.setenv("GRIDPROOF_START_METHOD", "spawn" if spawns else "fork")
