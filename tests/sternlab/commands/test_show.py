import pytest

import sternlab
from extractors import fork
from schemes import Params, Tape, identification, stern
from simulators.exact import tiny_statement


def bits(vector):
    return "".join(map(str, vector))


def transcript_of(relation, witness, challenges):
    prover = stern.Prover(relation, witness, rounds=len(challenges), tape=Tape(1))
    return stern.Transcript(prover.commit(), challenges, prover.respond(challenges))


def identify(params, challenges):
    public, s = identification.keygen(params=params, tape=Tape(1))
    return transcript_of(identification.relation(public), {"s": s}, challenges), s


def test_a_transcript_shows_what_was_sent_and_no_secret():
    transcript, s = identify(Params.named("toy").replace(m=60), [2, 1, 3])
    sheet = sternlab.show(transcript)
    assert [row[2:4] for row in sheet.rows if row[0]] == [
        ["2", "c1, c3"],
        ["1", "c2, c3"],
        ["3", "c1, c2"],
    ]
    sent = {row[4]: row[5] for row in sheet.rows}
    assert sent["z_s"] == bits(transcript.responses[2].z["s"][0])
    assert sent["w_s"].count("1") == s.weight
    assert bits(s) not in sheet._repr_html_()


def test_every_block_of_the_group_relation_is_shown():
    sheet = sternlab.show(transcript_of(*tiny_statement(1, Tape(1)), [2]))
    names = [row[4] for row in sheet.rows]
    assert names == [*["permutation"] * 3, "z_s", "z_x", "z_f", "z_u1", "z_e1"]


def test_a_long_transcript_says_what_it_leaves_out():
    sheet = sternlab.show(identify("toy", [3] * 50)[0])
    assert sheet.notes[-1] == "10 more rounds are not shown."
    assert all(row[5].endswith("…") for row in sheet.rows)


def test_a_fork_tree_marks_its_branches_and_hides_their_outputs():
    tree = fork(lambda tape, H: (min([b"a", b"b", b"c"], key=H), "a secret"), tape=Tape(1))
    sheet = sternlab.show(tree)
    assert len(sheet.rows) == 1 + len(tree.reruns)
    assert [row[2] for row in sheet.rows if row[3]] == [str(tree.index + 1)] * 3
    assert "secret" not in repr(sheet)
    assert sternlab.show(fork(lambda tape, H: None)).title.startswith("No fork")


def test_nothing_else_is_shown():
    with pytest.raises(TypeError, match="not Vector"):
        sternlab.show(Tape().vector(8))
