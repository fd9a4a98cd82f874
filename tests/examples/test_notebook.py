"""The example notebook, in a real kernel. Its cells assert their own verdicts."""

import os
import sys

import nbformat
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient

from tests.paths import ROOT


def test_the_notebook_runs_and_shows_its_results(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(ROOT), str(ROOT / "examples")]))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    notebook = nbformat.read(ROOT / "examples" / "depth_first.ipynb", as_version=4)
    # With no folder of kernels to look in, the kernel is the Python that runs this test.
    kernel = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    assert kernel.kernel_spec.argv[0] in ("python", sys.executable)
    client = NotebookClient(notebook, km=kernel, resources={"metadata": {"path": tmp_path}})
    client.execute(cleanup_kc=True)

    shown = {
        cell.source.splitlines()[-1]: output.data.get("text/html", "")
        for cell in notebook.cells
        for output in cell.get("outputs", ())
        if output.output_type == "execute_result"
    }
    assert "<iframe" in shown["result"]
    assert "Settled(tree=" in shown["steps[3]"]
    assert "a sample, not a proof" in shown["sample"]
    assert "No counterexample exists" in shown["proof"]
    assert "Counterexample to termination" in shown["lost"] and "<iframe" in shown["lost"]
    assert "against Restarting" in shown["gridproof.view(lost, compare=Restarting)"]
    assert "No counterexample exists" in shown["mended"]
    assert "refuted" in shown["verdicts"]
    [swept] = (html for line, html in shown.items() if "sweep" in line)
    assert "<table" in swept and swept.count("<img") == 2
    assert [path.name for path in tmp_path.iterdir()] == ["ipython"]
