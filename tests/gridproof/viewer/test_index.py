import re
from urllib.parse import unquote

from gridproof.formats.scenario_fields import parse_scenario
from gridproof.formats.scenario_file import save_scenario
from gridproof.verification.index_page import write_index
from gridproof.viewer.api import view
from tests.gridproof.viewer.cases import LONE


def claim(name, verdict, **fields):
    return {
        "id": name,
        "variant": "paper",
        "cites": ["Lemma 3"],
        "verdict": verdict,
        "method": f"method of {name}",
        "scope": f"scope of {name}",
        **fields,
    }


def refuted(folder, name, invariant):
    save_scenario(parse_scenario(LONE), folder / name)
    return claim(invariant, "refuted", counterexample=str(folder / name), invariant=invariant)


def test_every_claim_has_a_row_with_its_verdict_scope_and_method(tmp_path):
    claims = [claim("a", "proved", assumptions=["k < n"]), claim("b", "tested", unfinished=True)]
    claims.append(claim("c", "unknown", counterexample=None))
    page = write_index(tmp_path / "new", claims).read_text(encoding="utf-8")
    rows = re.findall(r"<tr><td.*?</tr>", page)
    for row, given in zip(rows, claims, strict=True):
        assert all(given[field] in row for field in ("verdict", "scope", "method", "variant"))
        assert "<a " not in row
    assert "1 assumption<" in rows[0] and "<li>k &lt; n</li>" in rows[0]
    assert ["did not finish" in row for row in rows] == [False, True, False]
    assert 'class="warning"' not in page


def test_an_unexpected_verdict_stands_out(tmp_path):
    claims = [claim("a", "proved", expected="proved"), claim("b", "unknown", expected="proved")]
    page = write_index(tmp_path, claims).read_text(encoding="utf-8")
    assert "Not the verdict that the docs state:</b> b (paper)." in page


def test_each_refutation_links_to_its_scenario_and_to_a_page_of_its_own(tmp_path):
    claims = [refuted(tmp_path, "index.json", name) for name in ("one-corner", "dispersion")]
    page = write_index(tmp_path, claims).read_text(encoding="utf-8")
    links = [tmp_path / unquote(link) for link in re.findall(r'<a [^>]*href="(.*?)"', page)]
    assert links[1::2] == [tmp_path / "index.json"] * 2
    assert [link.read_text(encoding="utf-8") for link in links[::2]] == [
        view(LONE, at=number).html() for number in ("one-corner", "dispersion")
    ]
