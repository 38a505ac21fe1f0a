"""Checking in other processes: many certificates in one run, or the root systems of one.

`running` has `finding` pair certificates with problems, asks the `journal` for earlier outcomes, and has `judging`
check the rest, in local `processes` or on a `cluster`. `parallel` shares out one certificate.
"""
