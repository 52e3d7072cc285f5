"""The engine: games, their referee, proofs, trials and results. It knows no scheme."""
