import json

import sternlab
from games import GroupSignature
from tests.support import HERE, sternlab_command

MY_FLAW = '''
import numpy as np
from games import GroupSignature

class NoShuffle(GroupSignature):
    """π is the identity. [bold]<b>"""

    def permutations(self, relation, salt, rounds, seeds):
        phi, rho1 = super().permutations(relation, salt, rounds, seeds)
        return [np.sort(phi[0], axis=1), *phi[1:]], rho1
'''


def test_a_users_flaw_is_run_explained_and_caught(tmp_path):
    (tmp_path / "my flaw.py").write_text(MY_FLAW, encoding="utf-8")
    flaw = f"{tmp_path / 'my flaw.py'}:NoShuffle"
    status, out, _ = sternlab_command(
        "check", "--flaw", flaw, "--json", "--seed", 1, "--workers", 2
    )
    assert status == 1 and json.loads(out)["caught_by"] == ["zero-knowledge"]
    status, out, _ = sternlab_command("explain", flaw)
    assert status == 0 and "[bold]<b>" in out and "+     return [np.sort" in out


def test_nothing_catches_a_scheme_with_no_flaw():
    class Same(GroupSignature):
        pass

    result = sternlab.check_flaw(Same, **HERE)
    assert result.as_expected and "does not show that the scheme is secure" in str(result)
