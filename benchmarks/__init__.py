"""Measurements of speed and memory. Each module prints Markdown tables for the docs."""
