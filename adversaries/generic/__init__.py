"""Attacks that know no scheme. They see bytes, and the oracles of a standard game."""
