"""Simulated links between a headset and the computer. As a program, it prints how well flashes are timed over them."""

from dataclasses import dataclass

import numpy as np

from bci.acquisition.timeline import Flow, Timeline
from bci.acquisition.wire import Packet

START = 5000.0  # the computer's clock at the first sample
POLL_SECONDS = 0.02
FLASH_POLLS = 6
SETTLING_SECONDS = 4.0
EPOCH_SECONDS = 0.7


@dataclass(frozen=True)
class Link:
    rate: float = 250.0
    drift: float = 0.0  # of the true rate from the nominal one
    wander: float = 0.0  # of the drift, over a minute
    burst: float = 0.0  # seconds of samples that travel together
    jitter: float = 0.0  # mean extra delay of a burst
    stalls: tuple[tuple[float, float], ...] = ()  # when, and for how long; everything arrives afterwards
    losses: tuple[tuple[float, float], ...] = ()  # when, and for how long; these never arrive
    counted: bool = False  # whether the device numbers its samples
    stamped: bool = False  # whether it stamps them as they are taken, rather than the driver as they arrive
    seconds: float = 30.0
    seed: int = 0


@dataclass(frozen=True)
class Outcome:
    numbers: np.ndarray  # for each place in the stream, which of the device's samples is there; NaN for none
    errors: np.ndarray  # seconds between each flash and the sample it was put on, where its epoch is whole
    usable: float  # the share of flashes with a whole epoch
    lag: float  # of the end of the stream behind the clock
    flows: list[Flow]


def play(link):
    random = np.random.default_rng(link.seed)
    nominal = np.arange(round(link.seconds * link.rate)) / link.rate
    taken = np.cumsum(1 / (link.rate * (1 + link.drift + link.wander * np.sin(2 * np.pi * nominal / 60))))
    numbers = np.arange(len(taken))
    size = max(1, round(link.burst * link.rate))
    bursts = numbers // size
    received = taken[np.minimum((bursts + 1) * size - 1, numbers[-1])]
    received = received + random.exponential(link.jitter, bursts[-1] + 1)[bursts]
    for start, length in link.stalls:
        received[(received > start) & (received < start + length)] = start + length
    received = np.maximum.accumulate(received)
    for start, length in link.losses:
        numbers = numbers[(taken[numbers] < start) | (taken[numbers] >= start + length)]

    timeline, chunks, flashes, flows = Timeline(2, link.rate), [], [], []
    polls = np.arange(POLL_SECONDS, taken[-1], POLL_SECONDS)
    for poll, (now, batch) in enumerate(
        zip(polls, np.split(numbers, np.searchsorted(received[numbers], polls)), strict=False)
    ):
        if batch.size:
            stamps = START + (taken if link.stamped else received)[batch]
            timeline.add(Packet(np.array([batch, -batch], float), stamps, batch % 256 * link.counted, START + now))
        timeline.tick(START + now)
        chunks.append(timeline.read()[0])
        flows.append(timeline.flow)
        if poll % FLASH_POLLS == 0 and SETTLING_SECONDS < now < taken[-1] - 3:
            flashes.append((now, timeline.stream_time(START + now) * link.rate))

    stream, errors = np.concatenate(chunks), []
    for instant, position in flashes:
        epoch = stream[int(position) : int(position + EPOCH_SECONDS * link.rate)]
        if epoch.size and np.isfinite(epoch).all():
            middle = len(epoch) // 2  # where the P300 is, so that a loss that went unnoticed counts as an error
            after = (int(position) + middle - position) / (link.rate * (1 + link.drift))
            errors.append(taken[int(epoch[middle])] - after - instant)
    lag = timeline.stream_time(START + polls[-1]) - len(stream) / link.rate
    return Outcome(stream, np.abs(errors), len(errors) / len(flashes), lag, flows)


def _table():
    def every(period, length):
        return tuple((float(start), length) for start in np.arange(7.3, 290, period))

    radio = {"drift": 0.003, "wander": 1e-4, "burst": 0.04, "jitter": 0.01}
    links = {
        "stamped at source, 0.3% fast": {"drift": 0.003, "burst": 0.1, "jitter": 0.03, "stamped": True},
        "radio: 0.3% fast, 40 ms packets, 10 ms jitter": radio,
        "radio, 2% slow": radio | {"drift": -0.02},
        "radio, 30 ms jitter": radio | {"jitter": 0.03},
        "500 ms packets, 2 ms jitter": radio | {"burst": 0.5, "jitter": 0.002},
        "radio, stalling for 1 s in every 20": radio | {"stalls": every(20, 1.0)},
        "radio, losing 40 ms in every 20 s, counted": radio | {"losses": every(20, 0.04), "counted": True},
        "radio, losing 40 ms in every 20 s": radio | {"losses": every(20, 0.04)},
        "radio, losing one sample in every 20 s": radio | {"losses": every(20, 0.004)},
        "radio, out for 5 s in every 60": radio | {"losses": every(60, 5.0)},
    }
    print("| Link | Median error | 99th percentile | Worst | Flashes kept |\n| --- | --- | --- | --- | --- |")
    for name, traits in links.items():
        outcomes = [play(Link(**traits, seconds=300, seed=seed)) for seed in range(3)]
        errors = np.percentile(np.concatenate([outcome.errors for outcome in outcomes]), [50, 99, 100])
        kept = np.mean([outcome.usable for outcome in outcomes])
        print(f"| {name} | {' | '.join(f'{1e3 * error:.1f} ms' for error in errors)} | {kept:.1%} |")


if __name__ == "__main__":
    _table()
