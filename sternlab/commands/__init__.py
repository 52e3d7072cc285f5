"""One module for each command: its Python call and its result."""
