"""The hybrid arguments for anonymity: their games, their hops, and the measuring of both."""
