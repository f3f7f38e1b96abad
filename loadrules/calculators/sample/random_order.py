"""The random order in which homes are picked."""

import hashlib
from collections.abc import Iterable


def shuffled(location_ids: Iterable[str], seed: object) -> list[str]:
    """The ids in the order of the SHA-256 digests of `<seed>:<id>`.

    Unlike a random number generator's, this order is the same on every machine and in every release, and anyone can
    check it with a hash tool.
    """

    def digest(location_id: str) -> bytes:
        return hashlib.sha256(f"{seed}:{location_id}".encode()).digest()

    return sorted(location_ids, key=digest)
