"""Models for other solvers. Each runs in a process of its own."""
