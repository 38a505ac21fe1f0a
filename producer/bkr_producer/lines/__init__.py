"""The line of one variable above a sample point, and the lemmas that BKR proves about it."""
