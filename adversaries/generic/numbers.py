"""The integers that an attacker knows, and where a byte string may hold one."""

from __future__ import annotations

import base64
import contextlib
import inspect
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from types import CodeType
from typing import Any

import attrs
from Crypto.Util.asn1 import DerBitString, DerSequence

from adversaries.generic.edits import ByteOrder, replace

CURVES = {
    "the order of P-256": 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551,
    "the prime of P-256": 2**256 - 2**224 + 2**192 + 2**96 - 1,
    "the order of secp256k1": 2**256 - 0x14551231950B75FC4402DA1732FC9BEBF,
    "the prime of secp256k1": 2**256 - 2**32 - 977,
    "the order of Ed25519": 2**252 + 0x14DEF9DEA2F79CD65812631A5CF5D3ED,
    "the prime of Ed25519": 2**255 - 19,
    "the order of P-192": 2**192 - 0x662107C9EB94364E4B2DD7CF,
    "the order of P-224": 2**224 - 0xE95D1F470FC1EC22D6BAA3A3D5C3,
    "the order of P-384": 2**384 - 0x389CB27E0BC8D220A7E5F24DB74F58851313E695333AD68D,
    "the order of P-521": 2**521
    - 0x5AE79787C40D069948033FEB708F65A2FC44A36477663B851449048E16EC79BF7,
    "the order of Ed448": 2**446 - 0x8335DC163BB124B65129C96FDE933D8D723A70AADC873D6D54A7BB0D,
}
MOST = 8
"""How many integers are taken from a key, and how many from the code."""


def size_of(number: int) -> int:
    return (number.bit_length() + 7) // 8


@lru_cache(maxsize=256)
def is_prime(n: int) -> bool:
    """Fermat's test. Nobody chooses these numbers against it."""
    return n > 3 and n % 2 == 1 and pow(2, n - 1, n) == 1 == pow(3, n - 1, n)


def leaves(value: Any, depth: int = 5) -> Iterator[int | bytes]:
    """The integers and byte strings inside a key, whatever holds them.

    >>> list(leaves({"n": (15, "e")}))
    [15, b'e']
    """
    if isinstance(value, str):
        yield value.encode(errors="replace")
    elif isinstance(value, bytes | bytearray):
        yield bytes(value)
    elif hasattr(type(value), "__index__") and not getattr(value, "ndim", 0):
        yield int(value)
    elif depth and not callable(value) and not inspect.ismodule(value):
        for part in _parts(value):
            yield from leaves(part, depth - 1)


def _parts(value: Any) -> Iterable[Any]:
    if isinstance(value, Mapping):
        return value.values()
    if isinstance(value, list | tuple):
        return value
    if hasattr(value, "tobytes"):
        return [value.tobytes()]
    slots = [getattr(value, name, None) for name in getattr(value, "__slots__", ())]
    return [*getattr(value, "__dict__", {}).values(), *slots]


def integers_in(key: Any) -> list[int]:
    found: list[int] = []
    for leaf in leaves(key):
        found += [leaf] if isinstance(leaf, int) else _readings(leaf)
    return [number for number in dict.fromkeys(found) if number > 1]


def _readings(data: bytes) -> list[int]:
    if len(data) > 4096:
        return []
    if data.startswith(b"-----"):
        with contextlib.suppress(ValueError):
            data = base64.b64decode(re.sub(rb"-----.*?-----", b"", data))
    if numbers := _der_integers(data) or [int(n) for n in re.findall(rb"\d{20,4000}", data)]:
        return numbers
    round_size = len(data) // 16 * 16
    pieces = [data, data[:round_size], data[-round_size:]]
    for parts in (2, 3, 4):
        if data and len(data) % parts == 0:
            size = len(data) // parts
            pieces += [data[start : start + size] for start in range(0, len(data), size)]
    return [int.from_bytes(piece) for piece in pieces]


def _der_integers(data: bytes) -> list[int]:
    try:
        if data[:1] == b"\x03":
            return _der_integers(bytes(DerBitString().decode(data).value))
        items: list[Any] = list(DerSequence().decode(data)[:])
    except (ValueError, IndexError):
        return []
    return [n for item in items for n in ([item] if isinstance(item, int) else _der_integers(item))]


def constants_of(scheme: Any) -> list[int]:
    """The integers that a scheme's code names, such as the group that it works in."""
    named = [*values_named_in(type(scheme).__mro__[:-1]), *getattr(scheme, "__dict__", {}).values()]
    found = {leaf for value in named for leaf in leaves(value, 2) if isinstance(leaf, int)}
    return sorted((number for number in found if number > 1), reverse=True)


def values_named_in(classes: Sequence[type]) -> list[Any]:
    """Attributes, names, literals and globals of the classes, and of the functions beside them."""
    modules = {cls.__module__ for cls in classes}
    found, seen = [], set()
    queue: list[Any] = list(classes)
    for value in queue:  # The queue grows by what each function names.
        value = getattr(value, "__func__", value) if not inspect.ismodule(value) else None
        if not callable(value):
            found.append(value)
        elif getattr(value, "__module__", None) in modules and id(value) not in seen:
            seen.add(id(value))
            queue += _named_by(inspect.unwrap(value))
    return found


def _named_by(code: Any) -> list[Any]:
    if not inspect.isfunction(code):
        members = getattr(code, "__dict__", {})
        return [member for name, member in members.items() if name[:2] != "__" or callable(member)]
    named, blocks = list(inspect.getclosurevars(code).nonlocals.values()), [code.__code__]
    for block in blocks:
        blocks += [inner for inner in block.co_consts if isinstance(inner, CodeType)]
        named += [code.__globals__.get(name, name) for name in block.co_names]
        named += block.co_consts
    return named


@attrs.frozen
class Numbers:
    """What is public: the moduli of the key and of the code, by name, and all the integers."""

    moduli: dict[str, int]
    integers: list[int]

    @classmethod
    def of(cls, scheme: Any, public: Any) -> Numbers:
        in_key = integers_in(public)
        in_code = constants_of(scheme)
        primes = [p for p in in_code if p > 256 and p != 65537 and is_prime(p)]
        if getattr(scheme, "fixed_keys", False):  # Then its code holds the secret too.
            in_code = []
            primes = [p for p in primes if in_key and all(n % p or n % 2 == 0 for n in in_key)]
        odd = [n for n in in_key if n > 1 << 17 and n % 2]
        names = {n: "in the public key" for n in odd[:MOST]}
        names |= {p: "in the scheme's code" for p in primes[:MOST] if p not in names}
        moduli = {}
        for n, place in names.items():
            name = f"the {n.bit_length()}-bit integer {hex(n)[:10]}… {place}"
            moduli[name] = n
            if is_prime(n):
                moduli[f"one less than {name}"] = n - 1
                if n // 2 not in names and is_prime(n // 2):
                    moduli[f"half of one less than {name}"] = n // 2
        large = [n for n in in_code if n > 1 << 17 and n not in names]
        return cls(moduli, list(dict.fromkeys([*in_key[:MOST], *large[:MOST]])))

    def with_curves(self, length: int) -> dict[str, int]:
        """The moduli, and those of the usual curves that `length` bytes might be made of."""
        fitting = {name: q for name, q in CURVES.items() if 0 <= length - size_of(q) <= 160}
        return self.moduli | {n: q for n, q in fitting.items() if q not in self.moduli.values()}

    @property
    def exponents(self) -> list[int]:
        return [e for e in self.integers if e < 1 << 33 and e % 2][:2] or [65537, 3]


@attrs.frozen
class Field:
    """The integer in `size` bytes from `start`, which counts from the end if it is negative."""

    start: int
    size: int
    order: ByteOrder = "big"

    def get(self, data: bytes) -> int:
        return int.from_bytes(data[self.start :][: self.size], self.order)

    def put(self, data: bytes, value: int) -> bytes:
        """The field grows if the value does not fit."""
        start = self.start if self.start >= 0 else max(0, len(data) + self.start)
        new = value.to_bytes(max(self.size, size_of(value)), self.order)
        return replace(data, start, start + self.size, new)

    def __str__(self) -> str:
        place = f"byte {self.start}" if self.start >= 0 else f"{-self.start} bytes from the end"
        return f"the {self.size}-byte {self.order}-endian integer at {place}"


@attrs.frozen
class DerField:
    """An integer of a DER sequence."""

    index: int

    def get(self, data: bytes) -> int:
        return abs([*_der_integers(data), *[0] * (self.index + 1)][self.index])

    def put(self, data: bytes, value: int) -> bytes:
        numbers = _der_integers(data)
        numbers[self.index : self.index + 1] = [value]
        return bytes(DerSequence(numbers).encode())

    def __str__(self) -> str:
        return f"integer {self.index + 1} of its DER sequence"


AnyField = Field | DerField


def fields(sample: bytes, q: int) -> list[AnyField]:
    """Where a number modulo q may stand: near either end, after a header or a field like it."""
    if numbers := _der_integers(sample):
        return [DerField(index) for index in range(len(numbers))]
    length, least = len(sample), size_of(q)
    sizes = {least, least + 1, -(-least // 8) * 8, -(-least // 32) * 32}
    sizes |= {size for size in (length, length // 2) if least <= size <= 2 * least + 8}
    found = []
    for size in sorted(size for size in sizes if size <= length):
        starts = [0, -size, size, -2 * size] + ([1, 2, 4, size + 1] if size == least else [])
        places = {start % length: start for start in starts if -length <= start <= length - size}
        found += [Field(start, size) for start in places.values()]
    little = [attrs.evolve(field, order="little") for field in found if field.size <= 64]
    return [*found, *little]


def pairs(sample: bytes, moduli: Iterable[int]) -> list[tuple[AnyField, AnyField]]:
    """The ways to read the sample as two numbers, perhaps after a header of one byte."""
    if len(_der_integers(sample)) == 2:
        return [(DerField(0), DerField(1))]
    found: list[tuple[AnyField, AnyField]] = []
    for start in (0, 1):
        length, sizes = len(sample) - start, {size_of(q) for q in moduli}
        cuts = {size for size in sizes if start == 0 or length - size in sizes}
        cuts |= {length - size for size in cuts} | ({length // 2} if length % 2 == 0 else set())
        for cut in sorted(cut for cut in cuts if 0 < cut < length):
            found.append((Field(start, cut), Field(start + cut, length - cut)))
    if len(sample) in (64, 114):  # As in EdDSA.
        half = len(sample) // 2
        found.append((Field(0, half, "little"), Field(half, half, "little")))
    return found
