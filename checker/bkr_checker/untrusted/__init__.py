"""Code that cannot turn a failure into `VERIFIED`: it adds refusals, gives hints, and words errors and details.

These modules run inside `verify`:

- `form`, `syntax`, `ambiguity` and `limits` get texts, tokens, numbers and read-only views, and can only raise.
- `hints` proposes an order of work, which cannot change a value, and quotients, which are multiplied back.
- `errors` and `diagnosis` shape what is raised once a check has failed.
"""
