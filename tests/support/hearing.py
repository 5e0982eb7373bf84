"""Speech for the test microphone, and EPUB books made on the spot."""

import io
import subprocess
import wave
import zipfile

import numpy as np

CONTAINER = '<container><rootfiles><rootfile full-path="OEBPS/content.opf"/></rootfiles></container>'


def synthesised(text, voice="en-us"):
    """A WAV file's bytes."""
    return subprocess.check_output(["espeak-ng", "-v", voice, "-s", "150", "--stdout", text], timeout=30)


def noises(rate=16000):
    """A WAV file's bytes: a hiss, a hum, clicks and a tune, a second of each."""
    at = np.arange(rate) / rate
    hiss = np.random.default_rng(1).normal(0, 0.3, rate)
    tune = np.sin(2 * np.pi * at * 440 * 2 ** (np.floor(at * 6) / 6))
    sound = np.concatenate([hiss, np.sign(np.sin(2 * np.pi * 100 * at)), hiss * 3 * (at % 0.2 < 0.01), tune])
    with wave.open(content := io.BytesIO(), "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes((8000 * sound).astype("<i2").tobytes())
    return content.getvalue()


def play(wav, sink):
    subprocess.run(["paplay", f"--device={sink}", "--latency-msec=30"], input=wav, check=True, timeout=60)


def xhtml(body, head="<title>Not part of the text</title>"):
    return f'<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE html><html><head>{head}</head><body>{body}</body></html>'


def write_epub(path, documents, contents=(), version=3, extra=None, folder=""):
    """`documents` are by their address, in reading order; `contents` holds pairs of a title and an address."""
    items = [f'<item id="d{n}" href="{name}" media-type="application/xhtml+xml"/>' for n, name in enumerate(documents)]
    files = {"mimetype": "application/epub+zip", "META-INF/container.xml": CONTAINER}
    if contents and version == 3:
        links = "".join(f'<li><a href="{address}"><b>{title}</b></a></li>' for title, address in contents)
        marks = f'<nav epub:type="landmarks"><a href="{next(iter(documents))}">Start</a></nav>'
        files["OEBPS/nav.xhtml"] = xhtml(f'{marks}<nav epub:type="toc"><ol>{links}</ol></nav>')
        items.append('<item id="nav" href="nav.xhtml" properties="nav" media-type="application/xhtml+xml"/>')
    elif contents:
        point = '<navPoint><navLabel><text>{}</text></navLabel><content src="{}"/></navPoint>'
        files["OEBPS/toc.ncx"] = f"<ncx><navMap>{''.join(point.format(*entry) for entry in contents)}</navMap></ncx>"
        items.append('<item id="ncx" href="toc.ncx" media-type="application/x-dtbncx+xml"/>')
    spine = "".join(f'<itemref idref="d{number}"/>' for number in range(len(documents)))
    files["OEBPS/content.opf"] = (
        f'<package version="{version}.0"><metadata><dc:title>Sea &amp; sky</dc:title></metadata>'
        f"<manifest>{''.join(reversed(items))}</manifest><spine>{spine}</spine></package>"
    )
    files |= {f"OEBPS/{name.replace('%20', ' ')}": content for name, content in reversed(documents.items())}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (files | (extra or {})).items():
            if content is not None:
                archive.writestr(folder + name, content)
    return path


def shelve(rig, folder, chapters=3):
    """Adds the book "Tale", whose sentences are numbered."""
    parts = [
        f"Chapter {chapter}\n\n" + " ".join(f"This is sentence {number} of part {chapter}." for number in range(40))
        for chapter in range(1, chapters + 1)
    ]
    (folder / "Tale.txt").write_text("\n\n".join(parts))
    rig.aid.beyond.reader.shelf.add(folder / "Tale.txt")
    rig.wait(0.05)
