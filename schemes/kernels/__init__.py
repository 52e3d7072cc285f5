"""Compiled inner loops. They check no bounds: their callers check every length first."""
