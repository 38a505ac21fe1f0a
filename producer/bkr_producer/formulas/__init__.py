"""A question as the search sees it: its polynomials, its value at a point, and the reason for that value."""
