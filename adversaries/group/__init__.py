"""Adversaries that search for a weakness of a group signature, knowing no particular flaw."""
