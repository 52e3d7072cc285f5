"""Games and proofs as pseudocode, made from the code that runs, and the words that they use.

`reading` parses a game's functions, `rewriting` brings them close to a paper, and `notation` gives
each line its symbols. `collecting` gathers the procedures of a whole game, `chain` arranges
hops and proofs into blocks, and `plain` and `latex` write the blocks out.
"""
