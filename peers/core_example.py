"""Calls the `peer_core` example, in the folder that MOEA_EXAMPLES names."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]


def command(*arguments: object) -> list[str]:
    if "MOEA_EXAMPLES" not in os.environ:
        sys.exit("MOEA_EXAMPLES is not set; `cargo xtask peers` sets it.")
    return [str(Path(os.environ["MOEA_EXAMPLES"], "peer_core")), *map(str, arguments)]


def answers(printed: bytes) -> list[tuple[float, Values]]:
    rows = [np.array(line.split(), dtype=np.float64) for line in printed.splitlines()]
    return [(float(row[0]), row[1:]) for row in rows]


def call(*arguments: object, given: Values | None = None) -> list[tuple[float, Values]]:
    """The seconds and the answer of each piece of work that the command does."""
    data = b"" if given is None else given.astype("<f8").tobytes()
    return answers(subprocess.check_output(command(*arguments), input=data))


def converse(
    *arguments: object, opening: Values, reply: Callable[[Values], Values]
) -> tuple[float, Values]:
    """Replies to each message of the command until an empty one, and then takes its seconds and its answer."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command(*arguments), stdin=pipe, stdout=pipe) as process:
        assert process.stdin and process.stdout
        message = opening
        while True:
            process.stdin.write(np.append(message.size, message).astype("<f8").data)
            process.stdin.flush()
            length = np.frombuffer(process.stdout.read(8), "<f8")
            if not length.size:
                sys.exit("peer_core has failed.")
            if length[0] == 0:
                return answers(process.stdout.read())[0]
            message = reply(
                np.frombuffer(process.stdout.read(8 * int(length[0])), "<f8")
            )


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"
