"""The quality monitor on real recordings with planted faults, and its cost: `python -m tests.benchmarks.quality`.

docs/signal-quality.md says how the windows are counted.
"""

import time
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from bci.quality.monitor import Fault, Quality, QualityMonitor
from bci.recordings import Recording, calibration_for, read_recording
from bci.signals import Floats
from tests.support.shared_data import SHARED

FIRST_SECONDS, FAULT_SECONDS, EVERY_SECONDS = 5.1, 8.3, 19.1  # out of step with the windows
Plant = Callable[[Floats, Floats, float], Floats]  # from the channel, its times and the mains frequency


def hum(microvolts: float) -> Plant:
    return lambda row, times, hertz: row + microvolts * np.sin(2 * np.pi * hertz * times)


FAULTS: dict[str, tuple[Fault, Plant]] = {
    "slow 1 mV wave": (Fault.DRIFTING, lambda row, times, _: row + 1000 * np.sin(2 * np.pi * (times - times[0]) / 3)),
    "flat": (Fault.FLAT, lambda row, times, _: np.zeros_like(row)),
    **{f"mains {size} uV": (Fault.MAINS, hum(size)) for size in (10, 20, 50, 200, 1000)},
}


def judge(run: Recording, reference: Recording) -> list[Quality]:
    return QualityMonitor(run.channels, run.rate, run.line_frequency, reference).feed(run.samples)


def count(run: Recording, reference: Recording, fault: str) -> Counter[str]:
    """Plant the fault on each electrode in turn, starting with PO7, and count the windows of each kind."""
    kind, plant = FAULTS[fault]
    samples, planted = run.samples.astype(float), np.full(run.samples.shape[1], -1)
    times = np.arange(len(planted)) / run.rate
    first = run.channels.index("PO7") if "PO7" in run.channels else 0
    for number, start in enumerate(np.arange(FIRST_SECONDS, run.seconds - FAULT_SECONDS, EVERY_SECONDS)):
        row, span = (first + number) % len(samples), (times >= start) & (times < start + FAULT_SECONDS)
        samples[row, span], planted[span] = plant(samples[row, span], times[span], run.line_frequency), row
    counts: Counter[str] = Counter()
    for quality in judge(replace(run, samples=samples), reference):
        end = round(quality.seconds * run.rate)
        window = planted[end - round(run.rate) : end]
        if window.max() < 0:
            counts.update(clean=1, flagged=not quality.ok)
            if np.ptp(run.samples[:, end - round(run.rate) : end], axis=1).max() < 1000:
                counts.update(calm=1, calm_flagged=not quality.ok)
        elif window.min() < 0:
            counts.update(edge=1, edge_missed=quality.ok)
        else:
            found = quality.faults.get(run.channels[window[0]])
            counts.update(faulty=1, missed=quality.ok, named=found is not None, kind=found is kind)
            counts.update(alone=found is not None and len(quality.faults) == 1)
    return counts


def pairs(pattern: str) -> Iterator[tuple[Recording, Recording]]:
    """Each run with another recording of that person as its reference: for `async7/A`, always one of day 1."""
    for path in sorted((SHARED / "data").glob(pattern + "_eeg.edf")):
        has_other = "_calibration-" in "".join(other.name for other in path.parent.glob(path.name.split("_")[0] + "_*"))
        if has_other or not path.name.endswith("run-1_eeg.edf") or "day-2" in path.name or "day-3" in path.name:
            yield read_recording(path), read_recording(calibration_for(path)[0])


def table(title: str, results: list[dict[str, Counter[str]]]) -> None:
    print(f"\n{title}: {len(results)} runs")
    for fault in results[0]:
        total = sum((result[fault] for result in results), Counter())
        with_edges = (total["missed"] + total["edge_missed"]) / (total["faulty"] + total["edge"])
        print(
            f"  {fault:15} {total['faulty']} faulty: missed {total['missed'] / total['faulty']:.2%} "
            f"({with_edges:.1%} with edges), named {total['named'] / total['faulty']:.2%}, "
            f"alone {total['alone'] / total['faulty']:.2%}, right kind {total['kind'] / total['faulty']:.2%}; "
            f"{total['clean']} clean: flagged {total['flagged'] / total['clean']:.2%} "
            f"({total['calm_flagged'] / total['calm']:.2%} of those under 1 mV)"
        )


def cost(channels: int, rate: int) -> None:
    names = tuple(f"E{number}" for number in range(channels))
    samples = np.random.default_rng(0).normal(0, 10, (channels, 60 * rate))
    start = time.process_time()
    monitor = QualityMonitor(names, rate, 50, Recording("noise", samples, rate, names, "rest", (), 1, 0, 50, ()))
    ready = time.process_time()
    for chunk in np.array_split(samples, 3000, axis=1):
        monitor.feed(chunk)
    share = (time.process_time() - ready) / 60
    print(f"{channels} channels at {rate} Hz: {share:.2%} of a core in 20 ms chunks; set up in {ready - start:.2f} s")


def main() -> None:
    for channels, rate in ((8, 256), (32, 256), (32, 1000)):
        cost(channels, rate)
    if not SHARED.is_dir():
        print("The real recordings are not in the shared folder beside the repository.")
        return
    sound, swinging, broken = [], [], []
    for run, reference in pairs("p300/*/*run-*"):
        group = swinging if len(run.labels) == 7 else broken if run.name.startswith("s5_") else sound
        group.append({fault: count(run, reference, fault) for fault in FAULTS})
    table("P300 runs without faults of their own", sound)
    table("async7, which swings by millivolts", swinging)
    table("guger2009 s5, whose P4 is broken", broken)
    table("All P300 runs", sound + swinging + broken)
    others = [*pairs("ssvep/*/*run-1"), *pairs("motor_imagery/*left-right/*run-1")]
    chosen = ("slow 1 mV wave", "flat", "mains 50 uV")
    table("Other paradigms", [{fault: count(*pair, fault) for fault in chosen} for pair in others])


if __name__ == "__main__":
    main()
