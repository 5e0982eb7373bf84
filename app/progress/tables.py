"""The tables of a report, in the language on screen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from app.evaluation.metrics import Metrics, measure
from app.evaluation.results import Evaluation, TaskResult
from app.i18n import tr
from app.inputs.kinds import INPUT_LABELS
from app.profile.input_names import InputName
from app.progress.use import Day, Use

_LATEST_DAYS = 14
_MISSING = "\N{EN DASH}"

Table = list[list[str]]


@dataclass(frozen=True)
class Standing:
    """An input's latest results. They may come from different sittings."""

    day: str
    tasks: Sequence[TaskResult]
    metrics: Metrics
    sus: float | None
    tlx: float | None
    satisfaction: float | None


def standings(evaluations: Sequence[Evaluation]) -> dict[InputName, Standing]:
    """The tasks are those of the last day with tasks of each kind. Simulated input is left out."""
    real = [one for one in evaluations if not one.simulated]
    names = dict.fromkeys(one.input for one in real if one.tasks or (one.sus, one.tlx, one.satisfaction) != (None,) * 3)
    return {name: _standing([one for one in real if one.input == name]) for name in names}


def evaluation_table(found: dict[InputName, Standing]) -> Table:
    def row(name: str, value: Callable[[Standing], float | None], form: str = ".1f") -> list[str]:
        return [name, *(number(value(standing), form) for standing in found.values())]

    def count(name: str, value: Callable[[Metrics], int]) -> list[str]:
        return row(name, lambda one: None if one.metrics.accuracy is None else value(one.metrics), "d")

    return [
        ["", *(tr(INPUT_LABELS[name]) for name in found)],
        [tr("Latest"), *(one.day for one in found.values())],
        [
            tr("Tasks finished"),
            *(f"{sum(t.completed for t in one.tasks)} / {len(one.tasks)}" for one in found.values()),
        ],
        row(tr("Accuracy"), lambda one: one.metrics.accuracy, ".0%"),
        count(tr("Errors"), lambda metrics: metrics.errors),
        count(tr("Abstentions"), lambda metrics: metrics.abstentions),
        row(tr("Seconds per correct selection"), lambda one: one.metrics.seconds_per_correct),
        row(tr("Bits a minute"), lambda one: one.metrics.bits_per_minute),
        row(tr("Written symbols a minute"), lambda one: one.metrics.symbols_per_minute),
        row(tr("Efficiency"), lambda one: one.metrics.efficiency, ".2f"),
        row(tr("False selections a minute"), lambda one: one.metrics.false_per_minute, ".2f"),
        row(tr("Usability (SUS)"), lambda one: one.sus),
        row(tr("Workload (NASA-TLX)"), lambda one: one.tlx),
        row(tr("Satisfaction"), lambda one: one.satisfaction, "g"),
    ]


def use_table(days: Sequence[Day]) -> Table:
    names = dict.fromkeys(day.input for day in days)
    each = [[day for day in days if day.input == name] for name in names]
    latest = [sum((day.use for day in own[-_LATEST_DAYS:]), Use()) for own in each]
    return [
        ["", *(tr(INPUT_LABELS[name]) for name in names)],
        [tr("Latest"), *(own[-1].date.isoformat() for own in each)],
        [tr("Days of use"), *(str(len(own)) for own in each)],
        [tr("Hours of use"), *(number(sum(day.use.hours for day in own)) for own in each)],
        [tr("Selections a minute"), *(number(use.per_minute) for use in latest)],
        [tr("Corrections in 100 selections"), *(number(use.mistakes_percent) for use in latest)],
    ]


def sittings_table(evaluations: Sequence[Evaluation]) -> Table:
    rows = [["", tr("Accuracy"), tr("Bits a minute"), "SUS", "NASA-TLX", tr("Satisfaction"), "T1 / T2 (%)"]]
    for one in reversed(evaluations):
        name, metrics, screening = tr(INPUT_LABELS[one.input]), measure(one.tasks), one.screening
        rows.append(
            [
                f"{one.started.date()}  {tr('{input} (simulated)', input=name) if one.simulated else name}",
                number(metrics.accuracy, ".0%"),
                *map(number, (metrics.bits_per_minute, one.sus, one.tlx)),
                number(one.satisfaction, "g"),
                f"{number(screening.t1_percent, '.0f')} / {number(screening.t2_percent, '.0f')}"
                if screening
                else _MISSING,
            ]
        )
    return rows


def number(value: float | None, form: str = ".1f") -> str:
    return _MISSING if value is None else format(value, form)


def _standing(sittings: Sequence[Evaluation]) -> Standing:
    def latest(score: Callable[[Evaluation], float | None]) -> float | None:
        return next((value for one in reversed(sittings) if (value := score(one)) is not None), None)

    dated = [(one.started.date(), task) for one in sittings for task in one.tasks]
    last_days = {task.kind: day for day, task in dated}
    tasks = [task for day, task in dated if day == last_days[task.kind]]
    scores = latest(lambda one: one.sus), latest(lambda one: one.tlx), latest(lambda one: one.satisfaction)
    day = max(last_days.values(), default=sittings[-1].started.date())
    return Standing(day.isoformat(), tasks, measure(tasks), *scores)
