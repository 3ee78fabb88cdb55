import hashlib
from html.parser import HTMLParser

import pytest

import exactrel
from tests.support import EXAMPLES, ROOT, blocks, describe

HOSTILE = '<script>alert(1)</script>"{{ 7 * 7 }}'


def tags_in(page):
    found = set()
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.update([tag, *dict(attributes)])
    parser.feed(page)
    return found


def test_the_same_input_gives_the_same_self_contained_page(run, tmp_path):
    paths = [
        *sorted(EXAMPLES.glob("*.toml")),
        *sorted((ROOT / "exactrel/templates").glob("*.toml")),
    ]
    pages = []
    for name in ("a.html", "b.html"):
        assert run("audit", *paths, "--report", tmp_path / name).code == 0
        pages.append((tmp_path / name).read_text())
    assert pages[0] == pages[1]
    assert not tags_in(pages[0]) & {"script", "link", "img", "src"}
    assert all(hashlib.sha256(path.read_bytes()).hexdigest() in pages[0] for path in paths)


def test_users_text_stays_text(run, saved, tmp_path):
    description = describe({HOSTILE: {"reliability": 0.9}}, blocks({"min": [HOSTILE]}), at_least=1)
    description |= {
        "title": HOSTILE,
        "claims": [{"id": HOSTILE, "printed": "0.80", "source": HOSTILE}],
    }
    assert run("audit", saved(description), "--report", tmp_path / "r.html").code == 1
    page = (tmp_path / "r.html").read_text()
    assert "script" not in tags_in(page)
    assert "{{ 7 * 7 }}" in page
    assert "0.095 outside the accepted values, from 0.795 up to 0.805" in page
    assert "script" not in tags_in(exactrel.audit(exactrel.build(description))._repr_html_())


@pytest.mark.parametrize(
    "flags", [["audit", "--report"], ["evaluate", "--certificate"], ["audit", "--certificate"]]
)
def test_an_output_never_replaces_an_input(run, saved, flags):
    text = (EXAMPLES / "valves.toml").read_text()
    path = saved(text)
    assert run(flags[0], path, flags[1], path).code == 2
    assert path.read_text() == text


def test_a_failed_write_leaves_nothing(run, tmp_path):
    (tmp_path / "file").touch()
    outcome = run("audit", EXAMPLES / "valves.toml", "--report", tmp_path / "file" / "r.html")
    assert (outcome.code, [each.name for each in tmp_path.iterdir()]) == (2, ["file"])
    assert "CONFIRMED" in outcome.out
