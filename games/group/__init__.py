"""This paper: its experiments, both proofs of anonymity, its reductions and its flaws."""
