"""Checkers with one fault each. Every function takes pytest's `monkeypatch`, and lasts for one test."""

from bkr_checker import rules, verdict
from bkr_checker.formula import Statement
from bkr_checker.rules import answers, charts, lemmas, signs, systems
from bkr_checker.rules.answers import CheckedAnswer
from bkr_checker.rules.lemmas import CheckedLemma, Evaluator
from bkr_checker.rules.signs import Case
from bkr_checker.rules.systems import CheckedSystem


def without(monkeypatch, disabled):
    """Switch one rule off. Three rules guard a look-up, which must then give something."""

    def require(condition, rule, reason):
        rules.require(condition or rule == disabled, rule, reason)

    for module in verdict, answers, charts, lemmas, signs, systems:
        monkeypatch.setattr(module, "require", require)
    if disabled == "answers":
        monkeypatch.setattr(verdict, "zip", lambda *lists, strict: zip(*lists, strict=False), raising=False)
    if disabled == "query":
        monkeypatch.setattr(CheckedSystem, "find_query", lambda self, key: self.queries.get(tuple(key), (0, 0)))
    if disabled == "index":
        _references_may_point_forwards(monkeypatch)


def _references_may_point_forwards(monkeypatch):
    check_lemma, check_step = CheckedAnswer.check_lemma, CheckedSystem.check_step

    def lemma_that_sees_all(self, claim, mapper, lemma):
        if not self.proved:
            with monkeypatch.context() as unchecked:
                unchecked.setattr(CheckedLemma, "check_cases", lambda *_: None)
                for promised in self.record.lemmas:
                    check_lemma(self, claim, mapper, promised._replace(uses=[]))
        check_lemma(self, claim, mapper, lemma)

    def step_that_sees_itself(self, step):
        self.steps.append(step)
        check_step(self, step)
        self.steps.pop()

    monkeypatch.setattr(CheckedAnswer, "check_lemma", lemma_that_sees_all)
    monkeypatch.setattr(CheckedSystem, "check_step", step_that_sees_itself)


def carries_every_sign(monkeypatch):
    cases = CheckedLemma.cases

    def with_all_listed(self):
        listed = [index for system in self.systems for index in system.steps[-1].polynomials]
        self.members |= {index: self.assumed.trim(self.context.polynomial(index), self.x) for index in listed}
        return cases(self)

    monkeypatch.setattr(CheckedLemma, "cases", with_all_listed)


def divides_by_zero(monkeypatch):
    compute = Evaluator._compute

    def unguarded(self, node):
        with monkeypatch.context() as careless:
            if node.operator == "/":
                careless.setattr(Case, "established", lambda case, p: 1)
            return compute(self, node)

    monkeypatch.setattr(Evaluator, "_compute", unguarded)


def confuses_quantifiers(monkeypatch):
    compute = Evaluator._compute

    def by_the_first_lemma(self, node):
        return compute(self, self.uses[0].quantifier if node.operator == "exists" else node)

    monkeypatch.setattr(Evaluator, "_compute", by_the_first_lemma)


def ignores_assumptions(monkeypatch):
    monkeypatch.setattr(CheckedLemma, "applies", lambda *_: True)


def knows_variables_by_name(monkeypatch):
    variable = Statement.variable

    def by_name(self, name):
        return next((known for known in self.variables if known.name == name), None) or variable(self, name)

    monkeypatch.setattr(Statement, "variable", by_name)
