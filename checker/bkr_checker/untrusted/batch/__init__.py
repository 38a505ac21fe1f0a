"""Many certificates in one run. Unlike the rest of `untrusted`, this is code that a batch's verdicts rely on.

`finding` pairs certificates with problems, `running` reads them and prints their lines, `journal` remembers
outcomes, and `workers` has `judging` call `verify` in other processes, wherever `pools` puts them.
"""
