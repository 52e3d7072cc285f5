"""The exercises of the course. Each is marked by running the answer, and holds no solution."""
