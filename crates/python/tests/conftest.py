import os

from hypothesis import HealthCheck, settings

# Every run tries the same examples. IGLA_EXAMPLES asks for more.
settings.register_profile(
    "igla",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("IGLA_EXAMPLES", "200")),
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("igla")
