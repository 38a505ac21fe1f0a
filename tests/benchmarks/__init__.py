"""The benchmark. `python tests/benchmarks/run.py --help` describes it."""
