"""One description for many families, with one CP-SAT model and one linear model of it."""
