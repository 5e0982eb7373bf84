"""Adding a natural voice, by download or from a folder. It appears only once it is whole."""

import hashlib
import http.client
import os
import shutil
import tempfile
import time
import urllib.error
import urllib.request
from contextlib import closing
from pathlib import Path

from app.errors import UserError
from app.i18n import LANGUAGES, later
from app.speech.contract import Voice, VoiceChoice
from app.speech.errors import SoundError
from app.speech.natural import LARGEST_CONFIG, config_of, describe
from app.speech.piper import Synthesiser, find_espeak
from app.speech.playback import WATCH_SECONDS
from app.voices.catalogue import ADDRESS, Offer, RemoteFile
from app.voices.chores import Progress
from bci.formats.durable import move

LARGEST_MEGABYTES = 200
_TIMEOUT_SECONDS = 20.0
_BLOCK = 1 << 16


def download(offer: Offer, folder: Path, progress: Progress, address: str = ADDRESS) -> Voice:
    """What has arrived is kept, and the next attempt asks only for the rest."""
    _require_espeak()
    folder.mkdir(parents=True, exist_ok=True)
    model, url = folder / f"{offer.key}.onnx", f"{address}/{offer.path}.onnx"
    fetch(f"{url}.json", offer.config, config_of(model), lambda _: progress(0))
    fetch(url, offer.model, model, progress)
    return describe(model)


def add_personal(model: Path, folder: Path) -> Voice:
    """Copy a voice into the profile, if it proves able to speak."""
    _require_espeak()
    names = config_of(model), model.with_suffix(".json"), model.with_name("config.json")
    if (config := next((path for path in names if path.is_file()), None)) is None:
        raise UserError(later("{file} is missing"), file=names[0].name)
    if not model.is_file() or model.stat().st_size > LARGEST_MEGABYTES * 1e6 or config.stat().st_size > LARGEST_CONFIG:
        raise UserError(later("{file} is not a Piper voice of up to 200 MB."), file=model.name)
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(".partial", dir=folder) as scratch:
        copy = Path(scratch) / _free_name(model.stem, folder)
        _copy(config, config_of(copy))
        _copy(model, copy)
        try:
            voice = describe(copy)
            if voice.language not in LANGUAGES:
                raise UserError(later("{file} speaks neither English nor Italian."), file=model.name)
            _try(copy)
        except SoundError as error:
            raise UserError(later("{file} does not speak: {reason}."), file=model.name, reason=error) from error
        for path in (config_of(copy), copy):
            path.replace(folder / path.name)
    return voice


def _require_espeak() -> None:
    try:
        find_espeak()
    except SoundError as error:
        raise UserError(later("Natural voices need the free program eSpeak NG. Install it first.")) from error


def _free_name(stem: str, folder: Path) -> str:
    """Training programs call every voice "model", and an older one may be the only copy."""
    name, number = f"{stem}.onnx", 1
    while (folder / name).exists():
        name = f"{stem} {(number := number + 1)}.onnx"
    return name


def _copy(source: Path, target: Path) -> None:
    with source.open("rb") as original, target.open("wb") as copy:
        shutil.copyfileobj(original, copy)
        copy.flush()
        os.fsync(copy.fileno())


def _try(model: Path) -> None:
    with closing(Synthesiser(model)) as synthesiser:
        synthesiser.ask("a", VoiceChoice(""))
        while not synthesiser.ready():
            time.sleep(WATCH_SECONDS)


def fetch(url: str, wanted: RemoteFile, target: Path, progress: Progress) -> None:
    """`target` appears only once its checksum is right."""
    if target.is_file() and _is_whole(target, wanted):
        return
    partial = target.with_name(f"{target.name}.partial")
    partial.touch()
    if partial.stat().st_size < wanted.size:
        _receive(url, wanted.size, partial, progress)
    if partial.stat().st_size < wanted.size:
        raise _broken_off()
    if not _is_whole(partial, wanted):
        partial.unlink()
        raise _wrong_file()
    move(partial, target)


def _receive(url: str, size: int, partial: Path, progress: Progress) -> None:
    have = partial.stat().st_size
    request = urllib.request.Request(url, headers={"Range": f"bytes={have}-"} if have else {})
    try:
        answer = urllib.request.urlopen(request, timeout=_TIMEOUT_SECONDS)
    except urllib.error.HTTPError as error:
        error.close()
        if error.code == http.HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
            partial.unlink()
        raise UserError(later("The server refused, with error {code}. Try again later."), code=error.code) from error
    except (OSError, http.client.HTTPException) as error:
        template = later("The server cannot be reached: {reason}. Is the internet working?")
        raise UserError(template, reason=getattr(error, "reason", error)) from error
    # A server may ignore the range, and send it all.
    have = have if answer.status == http.HTTPStatus.PARTIAL_CONTENT else 0
    with answer:
        # As the log-in page of a hospital's network would; what has arrived before is still good.
        if answer.length not in (None, size - have):
            raise _wrong_file()
        with partial.open("ab" if have else "wb") as file:
            while file.tell() <= size and (block := _next_block(answer)):
                file.write(block)
                progress(file.tell() / size)
            file.flush()
            os.fsync(file.fileno())


def _next_block(answer: http.client.HTTPResponse) -> bytes:
    try:
        return answer.read1(_BLOCK)
    except (OSError, http.client.HTTPException) as error:
        raise _broken_off() from error


def _is_whole(path: Path, wanted: RemoteFile) -> bool:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() == wanted.sha256


def _broken_off() -> UserError:
    return UserError(later("The download broke off. Start it again to carry on from there."))


def _wrong_file() -> UserError:
    return UserError(later("What arrived is not the right file, and was thrown away. Try again."))
