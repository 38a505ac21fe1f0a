"""What an answer claims beyond its truth: witnesses, charts, solution sets and equivalents."""
