import os

from hypothesis import HealthCheck, settings

# Tests patch code that their workers must inherit, whatever threads an earlier test has left.
os.environ.setdefault("GRIDPROOF_START_METHOD", "fork")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
