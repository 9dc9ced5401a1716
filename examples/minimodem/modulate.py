"""Presents minimodem as multiline-modulator/fsk: modulate.py LCW INPUT.bits OUTPUT.wav"""

import subprocess
import sys
from pathlib import Path

# Baud, space tone (Hz) and mark tone (Hz) of each line control word.
CONTROL_WORDS = {
    "bell103o": (300, 1070, 1270),
    "bell103a": (300, 2025, 2225),
    "v21l": (300, 1180, 980),
    "v21h": (300, 1850, 1650),
    "v23back": (75, 450, 390),
    "v23_600": (600, 1700, 1300),
    "v23": (1200, 2100, 1300),
    "bell202": (1200, 2200, 1200),
    "bell202_1800": (1800, 2200, 1200),
}


def main(lcw: str, bits_file: str, wav_file: str) -> None:
    baud, space_hz, mark_hz = CONTROL_WORDS[lcw]
    bits = bytes(int(digit) for digit in Path(bits_file).read_text() if digit in "01")

    # With "--binary-raw 1" each byte sends its lowest bit, with no start or stop bit.
    command = f"minimodem --tx --binary-raw 1 -R 18000 -v 0.5 --float-samples -S {space_hz} -M {mark_hz}".split()
    subprocess.run([*command, "-f", wav_file, str(baud)], input=bits, check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
