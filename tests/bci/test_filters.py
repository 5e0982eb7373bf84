import numpy as np
import pytest
from scipy import signal

from bci.filters import BandPass


@pytest.mark.parametrize("rate", [100.0, 125.0, 256.0, 2048.0])
def test_gain_is_butterworth(rate):
    impulse = np.zeros((1, round(20 * rate)))
    impulse[0, 1] = 1
    hertz = np.fft.rfftfreq(impulse.size, 1 / rate)
    sections = np.vstack(
        [signal.butter(2, 1.25, "high", fs=rate, output="sos"), signal.butter(4, 16, fs=rate, output="sos")]
    )
    expected = np.abs(signal.sosfreqz(sections, hertz, fs=rate)[1])
    assert np.abs(np.fft.rfft(BandPass(1.25, 16, rate).apply(impulse)[0])) == pytest.approx(expected, abs=0.015)


@pytest.mark.parametrize("mains", [50, 60])
def test_mains_and_offset_are_removed(mains):
    samples = 20_000 + 1000 * np.sin(2 * np.pi * mains * np.arange(2560) / 256)[None]
    assert np.abs(BandPass(1.25, 16, 256).apply(samples)[:, 768:]).max() < 0.01


@pytest.mark.parametrize("chunks", [2, 37, 1000, 1500])
def test_chunks_give_the_same_output_even_with_gaps(chunks):
    samples = np.random.default_rng(0).normal(500, 20, (3, 1000))
    samples[1, 100:230] = samples[2, :5] = np.nan
    band = BandPass(1.25, 16, 256)
    pieces = np.hstack([band.apply(piece) for piece in np.array_split(samples, chunks, axis=1)])
    np.testing.assert_allclose(pieces, BandPass(1.25, 16, 256).apply(samples), atol=1e-8)
    assert (np.isnan(pieces) == np.isnan(samples)).all()
