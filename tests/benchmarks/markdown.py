"""Tables and figures as the docs show them."""

from collections.abc import Iterable, Sequence
from statistics import geometric_mean

from .measuring import Run

DASH = "-"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    alignment = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [header, alignment, *rows])


def figure(value: float | None) -> str:
    """Three significant digits, and never an exponent."""
    if value is None:
        return DASH
    return f"{value:,.0f}" if value >= 999.5 else f"{value:.4f}" if value < 0.01 else f"{value:#.3g}".rstrip(".")


def mean(ratios: list[float | None]) -> str:
    """The geometric mean of those that are known."""
    known = [ratio for ratio in ratios if ratio is not None]
    if not known:
        return DASH
    return figure(geometric_mean(known)) + (f" (over {len(known)})" if len(known) < len(ratios) else "")


def milliseconds(run: Run | None) -> str:
    if run is None or run.error:
        return DASH
    return ("> " if run.cut_off else "") + figure(1000 * run.seconds)


def megabytes(run: Run | None) -> str:
    return figure(run.peak_bytes / 1e6 if run and run.finished else None)


def kilobytes(run: Run) -> str:
    return figure(len(run.certificate.encode()) / 1e3 if run.decided else None)
