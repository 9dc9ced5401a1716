"""Usage: tnc.py kiss-tnc/receive|kiss-tnc/transmit BAUD. Starts direwolf for one call, with its KISS port on a pty of ours."""

import array
import json
import os
import pathlib
import select
import subprocess
import sys
import tempfile
import time
import tty

SAMPLE_RATE = 48000
FULL_SCALE = 32767
PATIENCE_S = 30
FEND, FESC, TFEND, TFESC = b"\xc0", b"\xdb", b"\xdc", b"\xdd"

# Without the two ports at 0, direwolf listens on every interface.
CONFIGURATION = """ADEVICE stdin tx
ARATE {rate}
CHANNEL 0
MYCALL N0CALL
MODEM {baud}
AGWPORT 0
KISSPORT 0
SERIALKISS {pty} 115200
"""

SOUND_TO_FILE = 'pcm.tx {{ type file format raw file "{path}" slave.pcm {{ type null }} }}\n'


class Direwolf:
    def __init__(self, baud: str, folder: pathlib.Path) -> None:
        self.kiss, far_end = os.openpty()
        tty.setraw(far_end)
        self.audio = folder / "sent.raw"
        self.log = folder / "log"
        (folder / "alsa.conf").write_text(SOUND_TO_FILE.format(path=self.audio))
        (folder / "direwolf.conf").write_text(CONFIGURATION.format(rate=SAMPLE_RATE, baud=baud, pty=os.ttyname(far_end)))
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                ["stdbuf", "-oL", "direwolf", "-c", "direwolf.conf", "-t", "0", "-q", "hd"],
                stdin=subprocess.PIPE, stdout=log, stderr=log, cwd=folder,
                env={**os.environ, "ALSA_CONFIG_PATH": str(folder / "alsa.conf")})

    def wait_for(self, what: str, has_happened) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while not has_happened():
            if self.process.poll() is not None or time.monotonic() > deadline:
                sys.exit(f"direwolf has not {what}:\n{self.log.read_text(errors='replace')[-1000:]}")
            time.sleep(0.01)

    def is_idle(self) -> bool:
        """No thread of it has run for a while. On a busy computer, a plain wait would cut it short."""
        for _ in range(30):
            for thread in pathlib.Path(f"/proc/{self.process.pid}/task").iterdir():
                if (thread / "stat").read_text().rpartition(") ")[2][0] != "S":
                    return False
            time.sleep(0.005)
        return True

    def receive(self, samples: array.array) -> list[str]:
        words = array.array("h", (round(FULL_SCALE * max(-1, min(1, sample))) for sample in samples))
        self.process.stdin.write(words.tobytes() + bytes(SAMPLE_RATE))
        self.process.stdin.flush()
        stream = bytearray()

        def is_drained() -> bool:
            is_idle = self.is_idle()
            length = len(stream)
            while select.select([self.kiss], [], [], 0)[0]:
                stream.extend(os.read(self.kiss, 4096))
            return is_idle and len(stream) == length

        self.wait_for("finished", is_drained)
        frames = [each.replace(FESC + TFEND, FEND).replace(FESC + TFESC, FESC) for each in bytes(stream).split(FEND)]
        return [frame[1:].hex() for frame in frames if frame[:1] == b"\0"]

    def transmit(self, kiss: bytes) -> array.array:
        while kiss:
            kiss = kiss[os.write(self.kiss, kiss):]
        self.wait_for("sent anything", lambda: self.audio.stat().st_size > 0)

        # It writes a burst at once, and then sleeps for as long as that would last before it looks at its queue again.
        sent_bytes = 0
        while self.audio.stat().st_size > sent_bytes:
            self.wait_for("finished", self.is_idle)
            size = self.audio.stat().st_size
            time.sleep((size - sent_bytes) / 2 / SAMPLE_RATE + 0.3)
            sent_bytes = size
        return array.array("f", (word / FULL_SCALE for word in array.array("h", self.audio.read_bytes())))


def main(function: str, baud: str) -> None:
    given = sys.stdin.buffer.read()
    with tempfile.TemporaryDirectory() as folder:
        tnc = Direwolf(baud, pathlib.Path(folder))
        try:
            tnc.wait_for("opened its KISS port", lambda: b"for serial port KISS" in tnc.log.read_bytes())
            if function == "kiss-tnc/receive":
                print(json.dumps(tnc.receive(array.array("f", given))))
            else:
                sys.stdout.buffer.write(tnc.transmit(given).tobytes())
        finally:
            tnc.process.kill()
            tnc.process.wait()


if __name__ == "__main__":
    main(*sys.argv[1:])
