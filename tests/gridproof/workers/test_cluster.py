"""What the machines of a cluster must have, and what they need not."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import cloudpickle
import pytest

from gridproof import InputError, search
from gridproof.plugins.source_file import read_source
from gridproof.workers import cluster
from tests.paths import STORED

RING = f"{STORED / 'ring.py'}:Ring"


def test_a_worker_with_other_code_clears_nothing(monkeypatch, tmp_path):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        host="127.0.0.1",
        protocol="tcp://",
        processes=False,
        n_workers=1,
        threads_per_worker=3,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=str(tmp_path),
    ) as threads:
        limits = {"algorithm": RING, "size": (2, 2), "scheduler": threads.scheduler_address}
        assert search(**limits, runs=20).runs == 20
        monkeypatch.setattr(cluster, "fingerprint", lambda: "another")
        for kind in ({"runs": 2}, {"exhaustive": True}):
            with pytest.raises(InputError, match="a worker has another version of gridproof"):
                search(**limits, **kind)


def test_a_scheduler_needs_no_gridproof_and_a_worker_without_it_says_so():
    script = (
        "import pickle, sys; sys.modules['gridproof'] = None;"
        " print(pickle.load(sys.stdin.buffer)(b''))"
    )
    errand = cloudpickle.dumps(cluster._errand("ours"))
    printed = subprocess.check_output([sys.executable, "-c", script], input=errand)
    assert printed.startswith(b"a worker cannot import gridproof")


def test_threads_that_load_a_file_at_once_all_get_the_whole_of_it(tmp_path):
    (tmp_path / "slow.py").write_text("import time\ntime.sleep(0.1)\nclass Slow: pass")
    source = read_source(f"{tmp_path / 'slow.py'}:Slow")
    with ThreadPoolExecutor(4) as threads:
        assert len(set(threads.map(lambda _: source.value(), range(4)))) == 1
