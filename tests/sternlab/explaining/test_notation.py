"""From a line of Python to its line of pseudocode."""

import textwrap

import pytest

import sternlab
from sternlab.explaining.spans import text_of


@pytest.fixture
def pseudocode(tmp_path):
    """The procedures of the class A in a file with this source, as {title: lines}."""

    def of(source, name="A"):
        path = tmp_path / "mine.py"
        path.write_text("from games import *\n" + textwrap.dedent(source), encoding="utf-8")
        (figure,) = sternlab.explain(f"{path}:{name}").blocks
        return {
            text_of(p.head): [
                f"{x.mark.strip()}{'  ' * x.depth}{text_of(x.spans)}" for x in p.lines
            ]
            for p in figure.procedures
        }

    return of


@pytest.mark.parametrize(
    ("python", "expected"),
    [
        ("y = self.coins('y').below(q)", "y ←$ ℤ_q"),
        ("self.key = self.coins().read(16)", "key ←$ {0,1}¹²⁸"),
        ("t = self.coins('t'); y = t.fixed_weight(n, omega)", "y ←$ B(n, ω)"),
        ("return m0 ^ self.coins('k').vector(n)", "k ←$ {0,1}^n; return m₀ ⊕ k"),
        ("y = 0 if x else self.coins().bit()", "y ←$ 0 if x else uniform({0,1})"),
        ("c = encrypt(k, x, self.coins('e'))", "c ←$ encrypt(k, x)"),
        ("y = self.coins().child(x).bit()", "y ←$ coins().child(x).bit()"),
        ("y = Tape(x).read(4)", "y ← Tape(x).read(4)"),
        ("self.require(x not in self.seen, 'new')", "require x ∉ seen"),
        ("self.bad('F1', x is None)", "if x = ⊥ then F₁ ← true // bad"),
        ("self.seen.add(x); self.n += 1", "seen ← seen ∪ {x}; n ← n + 1"),
        ("self.x = x + 1", "x ← x′ + 1"),
        ("return (m0, m1)[self.b]", "return m_b"),
        ("return (m1, m0)[self.b]", "return (m₁, m₀)[b]"),
        ("return x * pow(g, a * c, p) % p", "return x·g^(a·c) mod p"),
        ("return x * pow(g, a, q) % p", "return x·(g^a mod q) mod p"),
        ("return a ^ c + x, a - (c - x), a / c * x", "return (a ⊕ (c + x), a − (c − x), (a/c)·x)"),
        ("return (a + c) % p + 1, (-a) ** 2", "return (((a + c) mod p) + 1, (−a)²)"),
        ("return a and c or not x == 1", "return (a and c) or not (x = 1)"),
        ("return len(b'a' + x) // 2", "return ⌊|b'a' ‖ x|/2⌋"),
        ("return all(y < 2 for y in range(n))", "return ∀ y ∈ {0, …, n − 1} : y < 2"),
        ("a, c = 1, 2", "a ← 1; c ← 2"),
        ("a, c = c, a", "(a, c) ← (c, a)"),
        ("a = c = self.coins().bit()", "a ← c ←$ {0,1}"),
        ("x[self.coins().bit()] += 1", "x[self.coins().bit()] += 1"),
        ("return dict(a=x, **y)", "return {'a' ↦ x, …y}"),
        ("raise Abort('no')", "abort"),
        ("del self.table[x]", "del self.table[x]"),
        ("return f'{x:02x}', ~x, lambda y: y", "return (f'{x:02x}', ~x, lambda y: y)"),
    ],
)
def test_a_line(pseudocode, python, expected):
    found = pseudocode(f"class A(Game):\n @oracle\n def f(self, x):\n  {python}")
    assert "; ".join(next(v for head, v in found.items() if head.startswith("f("))) == expected


def test_blocks_keep_their_shape_and_those_without_notation_stay_code(pseudocode):
    assert pseudocode("""
        class A(Game):
            @oracle
            def f(self, x):
                while (y := self.coins().below(4)) in self.seen:
                    pass
                try:
                    for i in x:
                        if i: break
                        elif y: y = None
                except KeyError as error:
                    match x:
                        case 1: return self.seen
    """)["f(x)"] == [
        "repeat y ←$ ℤ₄ until y ∉ seen",
        "try:",
        "  for i ∈ x do",
        "    if i then",
        "      break",
        "    else if y then y ← ⊥",
        "except KeyError as error:",
        "  match x:",
        "    case 1:",
        "      return self.seen",
    ]


BASE = """
    def double(x):
        return 2 * x

    class Base(Game):
        size, unused = 4, 5
        def setup(self):
            self.k = self.coins().below(self.size)
            return {"K": double(self.k)}
        @oracle
        def f(self, x):
            y = x + self.k
            return y
        def never_called(self):
            return self.b
"""


def test_a_game_is_whole_and_has_only_what_it_uses(pseudocode):
    assert pseudocode(BASE, "Base") == {
        "Parameters": ["size = 4"],
        "Game Base": ["k ←$ ℤ_size", "K ← double(k)", "b′ ←$ A^f(K)", "return b′"],
        "f(x)": ["y ← x + k", "return y"],
        "double(x)": ["return 2·x"],
    }


def test_a_search_game_ends_in_its_condition(pseudocode):
    source = """
        class A(Game):
            def wins(self, output):
                m, s = output
                return self.H(m) == s
    """
    assert pseudocode(source) == {"Game A": ["(m, s) ←$ A^H()", "return H(m) = s"]}


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("self.bad('e'); return super().f(x)", ["+e ← true // bad", "y ← x + k", "return y"]),
        ("return Base.f(self, 0)", ["-y ← x + k", "+y ← 0 + k", "return y"]),
        ("return super().f(x + 1)", ["+x ← x + 1", "y ← x + k", "return y"]),
        ("z = super().f(x); return -z", ["y ← x + k", "-return y", "+z ← y", "+return −z"]),
    ],
)
def test_super_is_written_out_and_only_the_change_is_marked(pseudocode, body, expected):
    assert (
        pseudocode(f"{BASE}\n    class A(Base):\n     def f(self, x): {body}")["f(x)"] == expected
    )


@pytest.mark.parametrize(
    "body", ["y = 1; z = super().f(x); return y + z", "return x and super().f(x)"]
)
def test_super_stays_a_call_where_writing_it_out_would_change_the_meaning(pseudocode, body):
    found = pseudocode(f"{BASE}\n    class A(Base):\n     def f(self, x): {body}")
    assert "Base.f(x)" in "".join(found["f(x)"]) and found["Base.f(x)"] == ["y ← x + k", "return y"]


def test_a_local_variable_does_not_capture_a_global_of_the_overridden_method(pseudocode):
    found = pseudocode("""
        class Base(Game):
            @oracle
            def f(self): return q
        class A(Base):
            def f(self):
                q = 1
                return super().f()
    """)
    assert found["f()"][-1] == "+return Base.f()"


def test_a_parameter_an_oracle_that_goes_and_a_value_from_a_factory_are_marked(pseudocode):
    source = """
    def hybrid(i):
        class H(Base):
            size, f = 8, None
            @oracle
            def g(self): return i
        return H
    A = hybrid(3)
    """
    found = pseudocode(BASE + source)
    assert found["Parameters"] == ["-size = 4", "+size = 8"] and found["g()"] == ["+return 3"]
    assert found["f(x)"] == ["-y ← x + k", "-return y"]


def test_a_standard_game_shows_the_users_scheme_and_its_rules(pseudocode):
    found = pseudocode("""
        from games.standard import IndCpa
        class Pad:
            symmetric, message_bytes = True, 2
            def keygen(self, tape): return None, tape.read(2)
            def encrypt(self, key, m, tape): return xor(key, m)
        class Mine(IndCpa):
            scheme = Pad
    """, "Mine")  # fmt: skip
    assert found["Pad.encrypt(key, m)"] == ["return key ⊕ m"]
    assert "+require |m₀| = 2" in found["challenge(m₀, m₁)"]
    assert "+b′ ←$ A^challenge()" in found["Game Mine"]


def test_what_a_decorator_does_is_shown(pseudocode):
    found = pseudocode("""
        import functools
        def negated(f):
            return functools.wraps(f)(lambda self: -f(self))
        class A(Game):
            @functools.cached_property
            def key(self): return self.coins().bit()
            @oracle
            @negated
            def f(self): return self.key
    """)
    assert found["f()"][0] == "@negated" and "-f(self)" in found["negated(f)"][0]
    assert found["key()"][0] == "@functools.cached_property"


def test_a_dataclass_shows_only_what_its_author_wrote(pseudocode, tmp_path):
    found = pseudocode("""
        import dataclasses
        @dataclasses.dataclass
        class A(Game):
            q: int = 7
            def __post_init__(self): self.n = self.q
    """)
    assert [*found] == ["Parameters", "Game A", "__post_init__()"]
    assert sternlab.explain(f"{tmp_path}/mine.py:A").text == ""


def test_a_public_value_does_not_seem_to_set_the_state_of_its_name(pseudocode):
    found = pseudocode("""
        class A(Game):
            def setup(self): return dict(n=len(x))
            @oracle
            def f(self): return self.n
    """)
    assert found["Game A"][0] == "b′ ←$ A^f(|x|)"


def test_a_parameter_that_a_hop_starts_to_read_has_not_changed(pseudocode):
    found = pseudocode(f"{BASE}\n    class A(Base):\n     def f(self, x): return self.unused")
    assert found["Parameters"] == ["size = 4", "unused = 5"]
