"""The engine: games, their referee, proofs, trials and results. It knows no scheme."""

from games.engine.running import hidden_packages

hidden_packages.require_none()
