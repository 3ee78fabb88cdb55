from fractions import Fraction
from functools import reduce
from itertools import product
from math import prod
from operator import eq, xor
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactrel
from tests.support import REFERENCE_DATA, gate, needs_reference_data, open_psa, reference_rows

CONNECTIVES = {
    "and": all,
    "or": any,
    'atleast min="2"': lambda inputs: sum(inputs) >= 2,
    "xor": lambda inputs: reduce(xor, inputs),
    "iff": lambda inputs: reduce(eq, inputs),
    "nand": lambda inputs: not all(inputs),
    "nor": lambda inputs: not any(inputs),
    'cardinality min="1" max="2"': lambda inputs: 1 <= sum(inputs) <= 2,
    "imply": lambda inputs: inputs[0] <= inputs[1],
    "not": lambda inputs: not inputs[0],
}


@st.composite
def trees(draw):
    """A tree in XML, and the sets of failed events that cause its top event."""
    events = {f"e{i}": Fraction(i + 1, 10) for i in range(draw(st.integers(1, 7)))}
    tags = list(CONNECTIVES)[: draw(st.sampled_from([2, 3, 10]))]
    gates, names = {}, list(events)
    for name in [*(f"g{i}" for i in range(draw(st.integers(0, 6)))), "top"]:
        tag = draw(st.sampled_from(tags))
        size = {"not": 1, "imply": 2}.get(tag) or draw(st.integers(2, 4))
        gates[name] = tag, [draw(st.sampled_from(names[::-1])) for _ in range(size)]
        names.append(name)
    causes = []
    for failed in product((False, True), repeat=len(events)):
        value = dict(zip(events, failed, strict=True))
        for name, (tag, inputs) in gates.items():
            value[name] = CONNECTIVES[tag]([value[each] for each in inputs])
        if value["top"]:
            causes.append({name for name in events if value[name]})
    xml = open_psa({name: gate(tag, *inputs) for name, (tag, inputs) in gates.items()}, events)
    return SimpleNamespace(xml=xml, events=events, causes=causes)


@given(trees())
def test_probability_and_cut_sets_follow_the_connectives(tmp_path_factory, tree):
    path = tmp_path_factory.getbasetemp() / "tree.xml"
    path.write_text(tree.xml)
    model = exactrel.load(path, top="top")
    [found] = exactrel.evaluate(model, method="decision-diagram")
    assert found.checked_by == ("enumeration",)
    assert found.unreliability.exact == sum(
        prod(p if name in failed else 1 - p for name, p in tree.events.items())
        for failed in tree.causes
    )
    [cuts] = exactrel.vectors(model, cuts=True)
    names = model.component_names
    assert {frozenset(n for n, s in zip(names, cut, strict=True) if not s) for cut in cuts} == {
        frozenset(each) for each in tree.causes if not any(other < each for other in tree.causes)
    }


def top_probability(path, *more, **options):
    return exactrel.evaluate(exactrel.load(path, *more, **options))[0].unreliability.exact


def group(model, **factors):
    members = "".join(f'<basic-event name="{name}"/>' for name in "ABC")
    listed = "".join(
        f'<factor level="{level[-1]}"><float value="{value}"/></factor>'
        for level, value in factors.items()
    )
    return (
        f'<define-CCF-group name="g" model="{model}"><members>{members}</members>'
        f'<distribution><float value="0.1"/></distribution><factors>{listed}</factors>'
        "</define-CCF-group>"
    )


@pytest.mark.parametrize(
    ("definition", "single", "double", "triple"),
    [
        (group("beta-factor", f3=0.2), "0.08", "0", "0.02"),
        (group("MGL", f2=0.2, f3=0.3), "0.08", "0.007", "0.006"),
        (group("alpha-factor", f1=0.7, f2=0.2, f3=0.1), "1/20", "1/70", "3/140"),
        (group("phi-factor", f1=0.6, f2=0.1, f3=0.2), "0.06", "0.01", "0.02"),
        (group("MGL", f3=0.3, f2=0.2), "0.08", "0.007", "0.006"),
    ],
    ids=["beta", "MGL", "alpha", "phi", "levels out of order"],
)
def test_common_cause_groups(saved, definition, single, double, triple):
    q1, q2, q3 = map(Fraction, (single, double, triple))
    assert q1 + 2 * q2 + q3 == Fraction("0.1")
    path = saved(open_psa({"top": gate("or", "A", "B")}, {}, definition), "tree.xml")
    assert top_probability(path) == 1 - (1 - q1) ** 2 * (1 - q2) ** 3 * (1 - q3)


def test_several_files_parameters_house_events_and_a_choice_of_top(run, saved):
    gates = {"one": gate("and", "A", "on"), "other": gate("or", "A", "off")}
    houses = (
        '<define-house-event name="on"><constant value="true"/></define-house-event>'
        '<define-house-event name="off"/>'
    )
    tree = saved(open_psa(gates, {"A": '<parameter name="p"/>'}, houses), "tree.xml")
    data = saved(
        '<opsa-mef><model-data><define-parameter name="p"><div><int value="1"/><int value="3"/>'
        "</div></define-parameter></model-data></opsa-mef>",
        "data.xml",
    )
    assert {top_probability(tree, data, top=top) for top in gates} == {Fraction(1, 3)}
    both = run("evaluate", tree, "--with", data, "--json").json["results"]
    assert [(it["demand"], it["unreliability"]["exact"]) for it in both] == [
        (n, "1/3") for n in gates
    ]
    assert "  {A}" in run("vectors", tree, "--with", data, "--top", "one", "--cuts").out
    system = {"kind": "fault-tree", "files": ["tree.xml", "data.xml"], "top": "one"}
    claim = {"id": "c", "quantity": "unreliability", "printed": "0.333"}
    assert run("audit", saved({"system": system, "claims": [claim]})).code == 0


def test_a_chain_of_gates_longer_than_the_stack(saved):
    gates = {f"g{i}": gate("not", f"g{i + 1}") for i in range(3000)} | {"g3000": gate("or", "A")}
    assert top_probability(saved(open_psa(gates, {"A": 0.25}), "t.xml")) == Fraction(1, 4)


PLAIN = open_psa({"top": gate("or", "A", "B")}, {"A": 0.1, "B": 0.2})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("or>", "pand>", "line 3: <pand>: this kind of formula is not supported"),
        ('<float value="0.1"/>', "<Weibull/>", "<Weibull>: weibull() takes 4 arguments"),
        ('<float value="0.1"/>', "", "'A' has no probability"),
        ('"0.1"', '"1.5"', "1.5 is not a probability"),
        ('<float value="0.1"/>', '<exp><float value="0.1"/></exp>', "not a probability"),
        ('"0.1"', '"0,1"', "use a decimal point"),
        ('<event name="A"/>', '<event name="a"/>', "did you mean 'A'"),
        ('<event name="A"/>', '<gate name="A"/>', "is a basic-event, not a gate"),
        ('<event name="A"/>', '<event name="top"/>', "depends on itself"),
        ('event name="B">', 'event name="A">', "already defined"),
        ("<or>", '<or min="2">', "unknown attribute 'min'"),
        ("</opsa-mef>", "<define-substitution/></opsa-mef>", "needs one <hypothesis>"),
        ("</opsa-mef>", '<include file="../x.xml"/></opsa-mef>', "under the model's folder"),
        ("</opsa-mef>", '<define-extern-library name="x"/></opsa-mef>', "would run code"),
        ('<float value="0.1"/>', '<extern-function name="f"/>', "would run code"),
        ("or>", "cardinality>", "the attribute 'min' is missing"),
        ("</opsa-mef>", "", "not valid XML"),
        ("<opsa-mef>", '<!DOCTYPE x [<!ENTITY e "1">]><opsa-mef>', "entities"),
        ("<opsa-mef>", '<!DOCTYPE x SYSTEM "absent.dtd"><opsa-mef name="&e;">', "entities"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(run, saved, old, new, message):
    outcome = run("evaluate", saved(PLAIN.replace(old, new), "tree.xml"))
    assert (outcome.code, outcome.out) == (2, "")
    assert "tree.xml" in outcome.err
    assert message in outcome.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_declared_encodings(saved, encoding):
    head = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?><!DOCTYPE opsa-mef>'
    model = exactrel.load(saved((head + PLAIN.replace('"A"', '"é"')).encode(encoding), "t.xml"))
    assert model.component_names == ["é", "B"]


def test_a_name_that_tools_resolve_differently_is_refused(saved):
    top = f'<define-gate name="top">{gate("or", "A")}</define-gate>'
    inner = f'<define-component name="c">{top}</define-component>'
    event = '<define-basic-event name="A"><float value="0.1"/></define-basic-event>'
    public = f"<model-data>{event}</model-data>"
    text = open_psa({}, {"A": 0.5}, inner).replace(
        'event name="A">', 'event name="A" role="private">'
    )
    assert top_probability(saved(text, "t.xml")) == Fraction(1, 2)
    with pytest.raises(exactrel.InputError, match="give a full path"):
        exactrel.load(saved(text.replace("</opsa-mef>", public + "</opsa-mef>"), "t.xml"))


def test_a_model_that_defines_no_basic_event_has_cut_sets(run, saved):
    formula = '<or><basic-event name="A"/><and><basic-event name="B"/><gate name="g"/></and></or>'
    path = saved(open_psa({"top": formula, "g": '<basic-event name="C"/>'}, {}), "t.xml")
    model = exactrel.load(path)
    assert model.component_names == ["A", "B", "C"]
    assert sorted(exactrel.vectors(model, cuts=True)[0]) == [(0, 1, 1), (1, 0, 0)]
    assert "'A' has no probability" in run("evaluate", path).err


def test_xftas_root_mission_time_and_dotted_names(saved):
    text = (
        f'<open-psa><define-gate name="top">{gate("or", "pump.fails")}</define-gate>'
        '<define-basic-event name="pump.fails"><mul><float value="0.01"/><mission-time/></mul>'
        "</define-basic-event></open-psa>"
    )
    [found] = exactrel.evaluate(exactrel.load(saved(text, "t.xml")), time=25)
    assert found.unreliability.exact == Fraction(1, 4)


def test_a_star_gives_the_top_of_each_fault_tree(saved):
    inner = f'<define-gate name="support">{gate("or", "A")}</define-gate></define-fault-tree>'
    text = open_psa({"top": gate("and", "support", "B")}, {"A": 0.5, "B": 0.5}).replace(
        "</opsa-mef>", f'<define-fault-tree name="other">{inner}</opsa-mef>'
    )
    path = saved(text, "t.xml")
    assert top_probability(path) == Fraction(1, 4)
    every = exactrel.evaluate(exactrel.load(path, top="*"))
    assert {it.demand: it.unreliability.exact for it in every} == {"top": 0.25, "support": 0.5}


def substitution(hypothesis, target, source=""):
    return (
        f"<define-substitution><hypothesis>{hypothesis}</hypothesis>{source}"
        f"<target>{target}</target></define-substitution>"
    )


@pytest.mark.parametrize(
    ("target", "expected"),
    # Only A, or only B, has 0.08 + 0.18. Both have 0.02, which is deleted, or needs C too.
    [('<constant value="false"/>', "0.26"), ('<basic-event name="C"/>', "0.266")],
)
def test_a_declarative_substitution_is_a_constraint(saved, target, expected):
    events = {"A": 0.1, "B": 0.2, "C": 0.3}
    text = open_psa({"top": gate("or", "A", "B")}, events, substitution(gate("and", *"AB"), target))
    assert top_probability(saved(text, "t.xml")) == Fraction(expected)


def test_a_substitution_that_edits_cut_sets_is_refused(saved):
    source = '<source><basic-event name="A"/></source>'
    edit = substitution(gate("and", "A"), '<basic-event name="B"/>', source)
    with pytest.raises(exactrel.InputError, match="has no exact probability"):
        exactrel.load(saved(PLAIN.replace("</opsa-mef>", edit + "</opsa-mef>"), "t.xml"))


DATA = '<define-basic-event name="B"><float value="0.2"/></define-basic-event>'


def including(directive):
    return PLAIN.replace(DATA, directive)


@pytest.mark.parametrize(
    "directive",
    [
        '<include file="more data/outer.xml"/>',
        '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="more%20data/outer.xml" '
        'xpointer="xpointer(/opsa-mef/*)"/>',
    ],
)
def test_an_included_file_includes_from_its_own_folder(saved, tmp_path, directive):
    (tmp_path / "more data").mkdir()
    saved('<opsa-mef><xi:include href="inner.xml"/></opsa-mef>', "more data/outer.xml")
    saved(DATA, "more data/inner.xml")
    path = saved(including(directive), "t.xml")
    assert top_probability(path) == Fraction("0.28")
    assert len(exactrel.load(path).inputs) == 3


@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ('href="../data.xml"', "not a file under the model's folder"),
        ('href="%2e%2e/data.xml"', "not a file under the model's folder"),
        ('href="{folder}/data.xml"', "not a file under the model's folder"),
        ('href="file://{folder}/data.xml"', "not a file under the model's folder"),
        ('href="link.xml"', "not a file under the model's folder"),
        ('href="t.xml"', "includes itself"),
        ('href="absent.xml"', "there is no file 'absent.xml'"),
        ('href="a%00.xml"', "line 5"),
        ('href="t.xml" parse="text"', "only a whole XML file"),
        ('href="t.xml" xpointer="element(/1/2)"', "the only xpointer"),
    ],
)
def test_nothing_else_is_included(saved, tmp_path, attributes, message):
    (tmp_path / "model").mkdir()
    outside = saved(DATA, "data.xml")
    if "link" in attributes:
        try:
            (tmp_path / "model" / "link.xml").symlink_to(outside)
        except OSError:
            pytest.skip("symbolic links cannot be made here")
    directive = f"<xi:include {attributes.format(folder=tmp_path)}/>"
    with pytest.raises(exactrel.InputError, match=message):
        exactrel.load(saved(including(directive), "model/t.xml"))


@needs_reference_data
@pytest.mark.parametrize("row", reference_rows("psa/expected.csv"), ids=lambda row: row["result"])
def test_scrams_figures_to_their_six_digits(row):
    model = exactrel.load(*(REFERENCE_DATA / "psa" / name for name in row["files"].split()))
    demand = row["result"].replace(" ", "/") if len(model.demands) > 1 else None
    [found] = exactrel.evaluate(model, demand=demand, time=8760)
    assert f"{float(found.unreliability.lower):.6g}" == row["scram_probability"]
