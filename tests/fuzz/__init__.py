"""Coverage-guided fuzzing of the readers and the checker. `run.py` is the command."""
