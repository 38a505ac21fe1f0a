"""The `produce` command: its arguments, and a run on one problem or on many."""
