import codecs
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sternlab
from games import RuleViolation
from schemes import Matrix, Tape, Vector
from sternlab.files.instance_file import parse_instance, read_instance
from tests.support import sternlab_command


def instance_text(error, n=40, k=20, w=4):
    M = Tape(1).matrix(k, n - k)
    syndrome = Matrix.stack(Matrix.identity(n - k), M).T @ Vector.from_support(error, n)
    size = ["# seed", "0"] if 2 * k == n else ["# k", str(k)]
    rows = ["".join(map(str, row)) for row in (*M, syndrome)]
    head = ["# n", str(n), *size, "# w", str(w), "# H^transpose (the identity is omitted)"]
    return "\n".join([*head, *rows[:-1], "# s^transpose", rows[-1], ""])


TEXT = instance_text([1, 22, 30, 39])


def solve(path):
    status, out, err = sternlab_command(
        "reduce", "sd", "--instance", path, "--json", "--workers", 1, "--seed", 1
    )
    assert status == 0, err
    return json.loads(out)["solution"]


@pytest.mark.parametrize("error", [[1, 22, 30, 59], [7, 55], []])
def test_a_solution_of_weight_at_most_w_is_found(tmp_path, error):
    (path := tmp_path / "instance").write_text(instance_text(error, n=60, k=15))
    assert solve(path) == error


@pytest.mark.parametrize("name", ["SD_40_0", "SD_60_0", "SD_80_0", "Goppa_197.txt"])
def test_the_published_challenges_are_solved(shared_data, name):
    path = shared_data / "decoding-challenge" / name
    lines = [line for line in path.read_text().splitlines() if line and line[0] != "#"]
    *columns, syndrome = (int(line[::-1], 2) for line in lines[3:])
    columns = [1 << i for i in range(len(lines[-1]))] + columns
    solution = solve(path)
    for position in solution:
        syndrome ^= columns[position]
    assert syndrome == 0 and len(solution) <= int(lines[2])


def test_giving_up_is_a_negative_answer(tmp_path):
    (path := tmp_path / "instance").write_text(instance_text([1, 2, 3, 4], n=60, k=15, w=2))
    words = ["--instance", path, "--trials", 4, "--budget", 1, "--workers", 1, "--json"]
    status, out, _ = sternlab_command("reduce", "sd", *words)
    assert status == 1 and json.loads(out)["solution"] is None


@pytest.mark.parametrize(
    "data",
    [
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "  \n\n").encode(),
        TEXT.rstrip().encode(),
        codecs.BOM_UTF8 + TEXT.encode(),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        ("# Downloaded for the course\n" + TEXT).encode(),
    ],
)
def test_how_the_file_was_saved_changes_nothing(tmp_path, data):
    (path := tmp_path / "instance").write_bytes(data)
    assert read_instance(path) == parse_instance(TEXT)


@pytest.mark.parametrize(
    "line, replacement, cause",
    [
        (1, "hello", "line 1: expected '# n'"),
        (2, "forty", "line 2: n should be"),
        (6, "40", "line 6: w should be from 1 to 39"),
        (9, "0101", "line 9: expected n − k = 20 bits, but found 4"),
        (10, "2" * 20, "line 10: expected only 0 and 1"),
        (11, "", "line 7: '# H' should have 20 line"),
        (28, "# w", "line 28: a second section"),
        (28, "", "line 29: the file ends with no section '# s'"),
    ],
)
def test_a_malformed_file_gets_its_line_number(tmp_path, line, replacement, cause):
    lines = TEXT.split("\n")
    lines[line - 1] = replacement
    (path := tmp_path / "instance").write_text("\n".join(lines))
    status, _, err = sternlab_command("reduce", "sd", "--instance", path)
    assert status == 2 and cause in err and len(err.splitlines()) == 1


@given(st.integers(0, len(TEXT)), st.integers(0, 30), st.text(max_size=8))
def test_any_damage_gives_an_instance_or_a_line_number(start, removed, inserted):
    try:
        instance = parse_instance(TEXT[:start] + inserted + TEXT[start + removed :])
    except ValueError as error:
        assert str(error).startswith("line ")
    else:
        assert len(instance.H) == len(instance.y)


def test_a_forger_that_hangs_on_an_instance_is_reported(tmp_path):
    def hangs(game):
        while True:
            pass

    (path := tmp_path / "instance").write_text(TEXT)
    with pytest.raises(RuleViolation, match=r"trial 0: .*within the timeout"):
        sternlab.reduce("sd", hangs, instance=path, epsilon=1, timeout=0.2)
    with pytest.raises(ValueError, match="takes no checkpoint"):
        sternlab.reduce("sd", instance=path, checkpoint=tmp_path / "saved")


@pytest.mark.parametrize(
    "kind, text",
    [
        ("low-weight", "# n\n4\n# seed\n0\n# H^transpose (…)\n01\n11"),
        ("ternary", "# n\n4\n# seed\n0\n# k\n2\n# w\n4\n# H^transpose\n02\n21\n# s^transpose\n12"),
        ("quasi-cyclic", "# n\n10\n# w\n2\n# h^transpose (…)\n01101\n# s^transpose\n10011"),
    ],
)
def test_another_kind_of_challenge_is_named(kind, text):
    with pytest.raises(ValueError, match=f"{kind}.* that kind is not supported"):
        parse_instance(text)
