"""A Dask cluster on this machine that other users of the machine cannot reach.

Whoever can talk to a scheduler or a worker can run code in it. So every connection needs a TLS key
that is made for this run, and the HTTP servers, which ask for none, have no pages and are closed.
Dask loads this module into each scheduler and worker.
"""

import logging
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from distributed import LocalCluster

SETTINGS = {
    "distributed.worker.multiprocessing-method": "forkserver",
    "distributed.worker.http.routes": [],
    "distributed.worker.preload": [__name__],
}
# The profiler and the monitors feed only the dashboard.
WITHOUT_DASHBOARD = {
    "distributed.scheduler.http.routes": [],
    "distributed.scheduler.preload": [__name__],
    "distributed.worker.profile.enabled": False,
    "distributed.admin.system-monitor.interval": "1h",
    "distributed.admin.tick.interval": "1s",
}


def start(workers: int | None, dashboard: int | None) -> "LocalCluster":
    """Starts the cluster, with a dashboard on that port of the loopback address if one is given."""
    import dask.config
    from distributed import LocalCluster

    dask.config.set(SETTINGS if dashboard is not None else SETTINGS | WITHOUT_DASHBOARD)
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        security=True,
        dashboard_address=None if dashboard is None else f"127.0.0.1:{dashboard}",
        # stabgen keeps its own limit on memory.
        memory_limit=None,
        silence_logs=logging.CRITICAL,
    )


def dask_setup(server: Any) -> None:
    server.http_server.stop()
