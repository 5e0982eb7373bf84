"""Prints the default output of Windows as JSON (id, muted, percent); given those three, sets that output."""

import json
import sys

from pycaw.utils import AudioUtilities


def main() -> None:
    if len(sys.argv) > 1:
        output, muted, percent = sys.argv[1:]
        volume = AudioUtilities.CreateDevice(AudioUtilities.GetDeviceEnumerator().GetDevice(output)).EndpointVolume
        volume.SetMute(int(muted), None)
        volume.SetMasterVolumeLevelScalar(int(percent) / 100, None)
    else:
        speakers = AudioUtilities.GetSpeakers()
        volume = speakers.EndpointVolume
        print(json.dumps([speakers.id, bool(volume.GetMute()), round(volume.GetMasterVolumeLevelScalar() * 100)]))


if __name__ == "__main__":
    main()
