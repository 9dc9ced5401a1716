"""Usage: listen.py SAMPLE_RATE DTMF|1200|9600. Hands the float32 audio on stdin to multimon-ng, and prints its answer as JSON."""

import json
import re
import subprocess
import sys

DEMODULATORS = {"1200": "AFSK1200", "9600": "FSK9600"}
UI_WITHOUT_LAYER_3 = b"\x03\xf0"


def listen(sample_rate: str, *options: str) -> bytes:
    convert = ["sox", "-V0", "-D", "-t", "f32", "-c", "1", "-r", sample_rate, "-", "-t", "s16", "-r", "22050", "-"]
    audio = subprocess.run(convert, stdout=subprocess.PIPE, check=True).stdout
    multimon = ["multimon-ng", "-q", "-t", "raw", *options, "-"]
    return subprocess.run(multimon, input=audio, stdout=subprocess.PIPE, check=True).stdout


def address(text: bytes, marks: int) -> bytes:
    call, _, ssid = text.partition(b"-")
    return bytes(letter << 1 & 0xFF for letter in call.ljust(6)) + bytes([marks | int(ssid or 0) << 1])


def frame(printed: bytes) -> bytes:
    """A command without repeaters, from SOURCE>DESTINATION:INFORMATION. Any other frame comes out wrong."""
    parts = re.fullmatch(rb"(\w+(?:-\d\d?)?)>(\w+(?:-\d\d?)?):(.*)\n", printed, re.DOTALL)
    return address(parts[2], 0xE0) + address(parts[1], 0x61) + UI_WITHOUT_LAYER_3 + parts[3] if parts else printed


def main(sample_rate: str, mode: str) -> None:
    if mode == "DTMF":
        digits = re.findall(r"DTMF: (.)", listen(sample_rate, "-a", "DTMF").decode())
        print(json.dumps({"digits": "".join(digits)}))
        return

    # Only with -A does it print the information field as it is.
    printed = listen(sample_rate, "-A", "-c", "-a", DEMODULATORS[mode])
    print(json.dumps([frame(each).hex() for each in printed.split(b"APRS: ")[1:]]))


if __name__ == "__main__":
    main(*sys.argv[1:])
