"""The BKR algorithm: Tarski queries, root systems, and the lemmas that they prove."""
