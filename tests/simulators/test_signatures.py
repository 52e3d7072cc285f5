import numpy as np
import pytest

from schemes import Tape, cca, cpa
from simulators import AlreadyAnswered, RandomOracle, simulate_signature, with_oracle


@pytest.mark.parametrize("params", ["toy", "paper80"])
@pytest.mark.parametrize("name, module", [("cpa", cpa), ("cca", cca)])
def test_true_and_false_statements_verify_only_under_the_programmed_oracle(name, module, params):
    tape = Tape(1)
    gpk, gmsk, _ = module.keygen(5, params, tape)
    scheme = with_oracle(name, RandomOracle(tape.child("H")))
    true = simulate_signature(scheme, gpk, b"m", np.int64(4), tape)
    false = simulate_signature(scheme, gpk, b"m", list(tape.matrix(len(gpk.G), gpk.params.n)), tape)
    assert scheme.open(gpk, gmsk, b"m", true) == 4
    for signature in (true, false):
        assert scheme.verify(gpk, b"m", signature)
        assert not scheme.verify(gpk, b"other", signature)
        assert not module.verify(gpk, b"m", signature)
        assert module.SCHEME.encode(gpk, *module.SCHEME.decode(gpk, signature)) == signature


def test_simulating_on_a_point_that_is_taken_is_reported():
    gpk, _, _ = cpa.keygen(2, "toy", Tape(1))
    scheme = with_oracle("cpa", RandomOracle())
    simulate_signature(scheme, gpk, b"m", 0, Tape(2))
    with pytest.raises(AlreadyAnswered):
        simulate_signature(scheme, gpk, b"m", 0, Tape(2))


def test_bad_arguments_are_named():
    gpk, _, _ = cca.keygen(4, "toy", Tape(1))
    scheme = with_oracle("cca", RandomOracle())
    with pytest.raises(ValueError, match="programmable oracle"):
        simulate_signature(cca.SCHEME, gpk, b"", 0)
    with pytest.raises(ValueError, match="no member 4"):
        simulate_signature(scheme, gpk, b"", 4)
    with pytest.raises(ValueError, match="2 ciphertext"):
        simulate_signature(scheme, gpk, b"", [Tape(1).vector(64)])
