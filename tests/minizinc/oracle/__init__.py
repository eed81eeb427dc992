"""Judges the solver's solution sets by evaluators in plain Python, which owe nothing to Gecode."""
