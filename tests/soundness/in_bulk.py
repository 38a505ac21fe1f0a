"""The clauses and forgeries as one test, for `mutate_source` alone, which starts it thousands of times."""

from soundness import test_clauses, test_forgeries


def test_all():
    for name in test_clauses.ACCEPTED:
        test_clauses.test_accepted(name)
    for name in test_clauses.REJECTED:
        test_clauses.test_rejected(name)
    test_forgeries.test_each_is_rejected_by_its_rule_at_its_path()
