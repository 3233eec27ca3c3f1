"""Keeps the peers' results on disk, in the folder that MOEA_PEER_CACHE names."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
from core_example import Values


def digest(values: Values) -> str:
    return hashlib.sha256(values.tobytes()).hexdigest()[:16]


def cached(key: str, compute: Callable[[], Values]) -> Values:
    path = Path(os.environ.get("MOEA_PEER_CACHE", "peer-fronts"), f"{key}.npy")
    if not path.exists():
        values = compute()
        path.parent.mkdir(parents=True, exist_ok=True)
        # Neither an interrupted run nor one beside this may see half a file.
        partial = path.with_suffix(f".{os.getpid()}.partial")
        with partial.open("wb") as file:
            np.save(file, values)
        partial.replace(path)
    return np.asarray(np.load(path))
