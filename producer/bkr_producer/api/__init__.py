"""The functions that Python programs call, which `bkr_producer` exports.

`deciding` answers problems, and `paper` has Tarski queries and sign determination on their own. `tolerances` and
`unknowns` read arguments, for the command as well.
"""
