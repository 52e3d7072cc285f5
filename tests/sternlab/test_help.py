import pytest
import typer

from sternlab.cli import app
from tests.support import sternlab_command


@pytest.mark.parametrize("words", [[], *([name] for name in typer.main.get_command(app).commands)])
def test_help_names_no_type_for_a_flag_or_a_number(words):
    status, out, _ = sternlab_command(*words, "--help")
    assert status == 0 and "Usage" in out and "<bool>" not in out and "<int>" not in out
