"""What a user meets around the commands: imports, name clashes, completion, missing extras."""

import subprocess
import sys
import tomllib

import pytest

import gridproof
from gridproof.cli.main import COMMANDS, main
from tests.paths import ROOT

RUN = ["run", "--algorithm", "oriented", "--size", "3x3", "--robots", "9"]


def python(*words, cwd):
    return subprocess.run([sys.executable, *words], cwd=cwd, capture_output=True, text=True)


def test_the_public_names_are_those_released():
    released = {"InputError", "Scenario", "check", "conform", "load_scenario", "run"}
    released |= {"save_scenario", "search", "view", "write_vectors"}
    assert set(gridproof.__all__) == released | {"random_scenario", "sweep", "verify"}
    assert all(callable(getattr(gridproof, name)) for name in released)
    assert released <= set(dir(gridproof))


def test_the_version_is_the_same_everywhere(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert capsys.readouterr().out == f"gridproof {version}\n"
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.parametrize("name", ["reference", "invariants", "smt_models"])
def test_a_users_file_of_the_same_name(tmp_path, name):
    (tmp_path / f"{name}.py").write_text("raise SystemExit('the file of the user ran')")
    assert python("-m", "gridproof", *RUN, cwd=tmp_path).returncode == 0
    message = python("-c", "import gridproof", cwd=tmp_path).stderr
    assert f"{name}.py shadows gridproof's own package '{name}'" in message


def test_run_loads_nothing_heavy(tmp_path):
    script = f"import sys; from gridproof.cli.main import main; main({RUN}); print(*sys.modules)"
    loaded = set(python("-c", script, cwd=tmp_path).stdout.split())
    assert "reference.engine" in loaded
    assert not loaded & {"z3", "hypothesis", "rich", "matplotlib", "dask", "multiprocessing"}


def test_completion_offers_the_commands_and_their_options(capsys):
    assert main(["completion", "bash"]) == 0
    script = capsys.readouterr().out
    assert all(word in script for word in (*COMMANDS, "--smtlib"))
    assert subprocess.run(["bash", "-n"], input=script, text=True).returncode == 0


@pytest.mark.parametrize(
    ("module", "extra", "words"),
    [("cvc5", "cvc5", ["verify", "probe", "--cvc5"]), ("matplotlib", "plot", ["sweep"])],
)
def test_a_missing_extra_gets_the_command_that_installs_it(
    monkeypatch, capsys, module, extra, words
):
    monkeypatch.setitem(sys.modules, module, None)
    assert main(words) == 2
    assert f'pip install ".[{extra}]"' in capsys.readouterr().err
