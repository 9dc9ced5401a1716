"""An audio cable between two named pipes, with a clock of 48 kHz: cable.py PLAYED RECORDED GAIN STALL_SECONDS

ALSA's file plug-in has no clock, so this one paces both ends. The samples are stereo float32. At the first sound the clock stops
for STALL_SECONDS and never makes up for it, as that of a card does whose buffer has run over.
"""

import array
import fcntl
import os
import select
import sys
import time

BLOCK_SECONDS = 0.01
BLOCK_BYTES = 480 * 2 * 4


def take(played: int) -> bytes:
    """A whole block. It waits for a player that is there, and gives silence if none is."""
    block = b""
    while len(block) < BLOCK_BYTES:
        try:
            piece = os.read(played, BLOCK_BYTES - len(block))
        except BlockingIOError:
            select.select([played], [], [], BLOCK_SECONDS)
            continue
        if not piece:
            break
        block += piece
    return block.ljust(BLOCK_BYTES, b"\0")


def main(played_path: str, recorded_path: str, gain: float, stall_seconds: float) -> None:
    played = os.open(played_path, os.O_RDONLY | os.O_NONBLOCK)
    fcntl.fcntl(played, fcntl.F_SETPIPE_SZ, 4 * 4096)
    recorded = None
    waiting: list[bytes] = []
    due = time.monotonic()
    print("ready", flush=True)
    while True:
        block = take(played)
        if block.strip(b"\0"):
            block = array.array("f", (max(-1, min(1, gain * sample)) for sample in array.array("f", block))).tobytes()
            due, stall_seconds = due + stall_seconds, 0
        waiting.append(block)
        try:
            recorded = recorded or os.open(recorded_path, os.O_WRONLY | os.O_NONBLOCK)
            while waiting:
                os.write(recorded, waiting[0])
                waiting.pop(0)
        except BlockingIOError:
            pass
        except OSError:  # Nobody records.
            if recorded:
                os.close(recorded)
            recorded, waiting = None, []
        due += BLOCK_SECONDS
        time.sleep(max(0, due - time.monotonic()))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]), float(sys.argv[4]))
