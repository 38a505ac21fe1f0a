"""The ways of deciding a quantifier. Each is a module with a class that fits `search.goal.Way`."""
