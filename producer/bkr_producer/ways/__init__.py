"""The ways of deciding a quantifier, which take turns. Each is a module with a class that fits `goal.Way`.

`covering` is complete. The others are shortcuts: each has a function `way_for(goal)`, and a line in
`turns.SHORTCUTS`. `solver` is the way in for the rest of the producer.
"""
