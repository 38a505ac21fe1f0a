"""Code that cannot turn a failure into `VERIFIED`: it words errors, orders work and presents a verdict."""
