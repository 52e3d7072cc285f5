import sternlab
from games.group.catalogue import PROOFS
from sternlab.explaining.glossary import TERMS, markdown, term_named
from tests.support import ROOT


def test_the_page_is_what_the_command_knows():
    assert (ROOT / "docs" / "glossary.md").read_text("utf-8") == markdown() + "\n"


def test_every_name_leads_to_its_own_entry():
    for term in TERMS:
        assert all(term_named(name) is term for name in term.names)
        assert sternlab.explain(term.names[0]).text == term.text


def test_whatever_a_built_in_hop_rests_on_is_defined():
    hops = [hop for proof in PROOFS.values() for hop in proof.hops]
    words = {word for hop in hops for word in (hop.until, hop.assumption, hop.reason) if word}
    assert [word for word in words if not term_named(word.partition(",")[0])] == []


def test_case_subscripts_and_plurals_do_not_matter():
    assert term_named("f₈") is term_named("F8") is not None
    assert term_named("Bad-Events") is term_named("bad event") is not None
    assert "learning parity with noise" in str(sternlab.explain("dlpn"))
